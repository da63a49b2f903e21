#include "terms/kernel.h"

#include "numerics/simd.h"

/* Each use is compiled with its own constant arguments, which leaves a bare loop. */
#define SPECIALIZED static inline __attribute__((always_inline))

/* Vectors that are worked on together, which fit in registers and hide latency. */
enum { STRIP = 8, STRIP_LANES = STRIP * LANES };

typedef struct {
    const double *values;
    bool is_scalar;
} operand;

SPECIALIZED operand operand_of(const term_frame *frame, term_id id) {
    const term_slot slot = frame->slots[id];
    return (operand){term_slot_at(slot, frame->time), slot.is_scalar};
}

SPECIALIZED void read_strip(operand from, size_t lane, int count, vec *strip) {
    if (from.is_scalar) {
        for (int i = 0; i < count; i++) {
            strip[i] = vec_all(*from.values);
        }
        return;
    }
    for (int i = 0; i < count; i++) {
        strip[i] = vec_load(from.values + lane + (size_t)i * LANES);
    }
}

SPECIALIZED vec clip(vec x, vec low, vec high) {
    return vec_min(high, vec_max(low, x));
}

SPECIALIZED vec apply(term_op op, vec a, vec b, vec c) {
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return vec_pow(a, b);
    case OP_LESS:
        return vec_indicator(a < b);
    case OP_AT_MOST:
        return vec_indicator(a <= b);
    case OP_EQUAL:
        return vec_indicator(a == b);
    case OP_MIN:
        return vec_min(a, b);
    case OP_MAX:
        return vec_max(a, b);
    case OP_CLIP:
        return clip(a, b, c);
    case OP_SEGMENT:
        return clip(a, b, c) - b;
    case OP_BETWEEN:
        return vec_indicator((b <= a) & (a < c));
    case OP_IF:
        return vec_select(a != 0, b, c);
    case OP_LN:
        return vec_log(a);
    case OP_EXP:
        return vec_exp(a);
    case OP_EXPM1:
        return vec_expm1(a);
    case OP_SQRT:
        return vec_sqrt(a);
    case OP_ATAN:
        return vec_atan(a);
    case OP_NORMAL:
        return vec_erfc(-a * M_SQRT1_2) / 2;
    case OP_MONTHLY:
        return -vec_expm1(vec_log1p(-clip(a, vec_all(0), vec_all(1))) / b);
    default:
        return a;
    }
}

SPECIALIZED void dot_strip(const term_frame *frame, const term_node *node, size_t lane, int count,
                           vec *sum) {
    for (int i = 0; i < count; i++) {
        sum[i] = vec_all(0);
    }
    for (size_t pair = 0; pair < node->list_length; pair += 2) {
        const operand weight = operand_of(frame, node->list[pair]);
        const operand term = operand_of(frame, node->list[pair + 1]);
        if (weight.is_scalar && !term.is_scalar) {
            for (int i = 0; i < count; i++) {
                sum[i] += *weight.values * vec_load(term.values + lane + (size_t)i * LANES);
            }
            continue;
        }
        vec weights[STRIP];
        vec terms[STRIP];
        read_strip(weight, lane, count, weights);
        read_strip(term, lane, count, terms);
        for (int i = 0; i < count; i++) {
            sum[i] += weights[i] * terms[i];
        }
    }
}

SPECIALIZED void evaluate_strip(term_op op, const term_frame *frame, const term_node *node,
                                size_t lane, int count, double *row) {
    vec a[STRIP];
    if (op == OP_DOT) {
        dot_strip(frame, node, lane, count, a);
    } else {
        vec b[STRIP];
        vec c[STRIP];
        read_strip(operand_of(frame, node->a), lane, count, a);
        read_strip(operand_of(frame, node->b), lane, count, b);
        read_strip(operand_of(frame, node->c), lane, count, c);
        for (int i = 0; i < count; i++) {
            a[i] = apply(op, a[i], b[i], c[i]);
        }
    }
    for (int i = 0; i < count; i++) {
        vec_store(row + lane + (size_t)i * LANES, a[i]);
    }
}

SPECIALIZED void evaluate_row(term_op op, const term_frame *frame, const term_node *node,
                              double *row) {
    size_t lane = 0;
    for (; lane + STRIP_LANES <= frame->width; lane += STRIP_LANES) {
        evaluate_strip(op, frame, node, lane, STRIP, row);
    }
    for (; lane < frame->width; lane += LANES) {
        evaluate_strip(op, frame, node, lane, 1, row);
    }
}

SPECIALIZED void advance_lag(const term_frame *frame, term_id id, double *row) {
    const operand input = operand_of(frame, frame->nodes[id].a);
    double *oldest = term_oldest_row(frame, id);
    for (size_t lane = 0; lane < frame->width; lane += LANES) {
        vec newest;
        read_strip(input, lane, 1, &newest);
        vec_store(row + lane, vec_load(oldest + lane));
        vec_store(oldest + lane, newest);
    }
}

#define CASE(op)                                                                                   \
    case op:                                                                                       \
        evaluate_row(op, frame, node, row);                                                        \
        break

SPECIALIZED void evaluate_node(const term_frame *frame, term_id id) {
    const term_node *node = &frame->nodes[id];
    double *row = term_slot_at(frame->slots[id], frame->time);
    switch (node->op) {
        CASE(OP_COPY);
        CASE(OP_ADD);
        CASE(OP_SUBTRACT);
        CASE(OP_MULTIPLY);
        CASE(OP_DIVIDE);
        CASE(OP_POWER);
        CASE(OP_LESS);
        CASE(OP_AT_MOST);
        CASE(OP_EQUAL);
        CASE(OP_MIN);
        CASE(OP_MAX);
        CASE(OP_CLIP);
        CASE(OP_SEGMENT);
        CASE(OP_BETWEEN);
        CASE(OP_IF);
        CASE(OP_LN);
        CASE(OP_EXP);
        CASE(OP_EXPM1);
        CASE(OP_SQRT);
        CASE(OP_ATAN);
        CASE(OP_NORMAL);
        CASE(OP_MONTHLY);
        CASE(OP_DOT);
    case OP_CUMSUM:
        evaluate_row(OP_ADD, frame, &(term_node){.a = node->a, .b = id}, row);
        break;
    case OP_LAG:
        advance_lag(frame, id, row);
        break;
    default: /* floor and choose, which not every instruction set can do in a vector */
        term_kernel_reference.evaluate(frame, &id, 1);
    }
}

static void evaluate(const term_frame *shared, const term_id *ids, size_t count) {
    /* A copy stays in registers; the caller's could be changed by any store of a vector. */
    const term_frame frame = *shared;
    for (size_t i = 0; i < count; i++) {
        evaluate_node(&frame, ids[i]);
    }
}

const term_kernel SIMD_BUILD(term_kernel) = {evaluate};
