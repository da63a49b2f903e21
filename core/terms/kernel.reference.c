#include "terms/kernel.h"

#include <math.h>

/* Like the processor's own instructions, these pass on a NaN in `b` and ignore one in `a`. */
static double smaller(double a, double b) {
    return a < b ? a : b;
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

static double clip(double x, double low, double high) {
    return smaller(high, larger(low, x));
}

static double apply_function(term_op op, double a) {
    switch (op) {
    case OP_LN:
        return log(a);
    case OP_EXP:
        return exp(a);
    case OP_EXPM1:
        return expm1(a);
    case OP_SQRT:
        return sqrt(a);
    case OP_ATAN:
        return atan(a);
    case OP_FLOOR:
        return floor(a);
    case OP_NORMAL:
        return erfc(-a * M_SQRT1_2) / 2;
    default:
        return a;
    }
}

double term_apply(term_op op, double a, double b, double c) {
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
        return pow(a, b);
    case OP_LESS:
        return a < b;
    case OP_AT_MOST:
        return a <= b;
    case OP_EQUAL:
        return a == b;
    case OP_MIN:
        return smaller(a, b);
    case OP_MAX:
        return larger(a, b);
    case OP_CLIP:
        return clip(a, b, c);
    case OP_SEGMENT:
        return clip(a, b, c) - b;
    case OP_BETWEEN:
        return b <= a && a < c;
    case OP_IF:
        return a != 0 ? b : c;
    case OP_MONTHLY:
        return -expm1(log1p(-clip(a, 0, 1)) / b);
    default:
        return apply_function(op, a);
    }
}

static double dot(const term_frame *frame, const term_node *node, size_t lane) {
    double sum = 0;
    for (size_t i = 0; i < node->list_length; i += 2) {
        sum += term_lane(frame, node->list[i], lane) * term_lane(frame, node->list[i + 1], lane);
    }
    return sum;
}

static double evaluate_lane(const term_frame *frame, term_id id, size_t lane) {
    const term_node *node = &frame->nodes[id];
    const double a = term_lane(frame, node->a, lane);
    switch (node->op) {
    case OP_DOT:
        return dot(frame, node, lane);
    case OP_CHOOSE:
        return isnan(a) ? a : term_lane(frame, node->list[term_choice(node, a)], lane);
    case OP_CUMSUM:
        return term_lane(frame, id, lane) + a;
    case OP_LAG: {
        double *oldest = term_oldest_row(frame, id) + lane;
        const double lagged = *oldest;
        *oldest = a;
        return lagged;
    }
    default:
        return term_apply(node->op, a, term_lane(frame, node->b, lane),
                          term_lane(frame, node->c, lane));
    }
}

static void evaluate(const term_frame *frame, const term_id *ids, size_t count) {
    for (size_t i = 0; i < count; i++) {
        double *row = term_slot_at(frame->slots[ids[i]], frame->time);
        for (size_t lane = 0; lane < frame->width; lane++) {
            row[lane] = evaluate_lane(frame, ids[i], lane);
        }
    }
}

const term_kernel term_kernel_reference = {evaluate};
