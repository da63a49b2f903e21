#include "behavior/population.h"

#include "numerics/simd.h"

#include <float.h>
#include <paydown/market.h>

enum { MOST_VECTORS = MBS_BLOCK / LANES, STRIP = 8, MOST_ORDERS = 18 };

typedef vec row[MOST_VECTORS];

/* In what follows `count` is the number of vectors in a row. */

SPECIALIZED void rescale_shares(const population *borrowers, vec *shares, size_t count) {
    for (size_t i = 0; i < count; i++) {
        vec total = vec_all(0);
        for (size_t kind = 0; kind < borrowers->kind_count; kind++) {
            total += shares[kind * count + i];
        }
        const vec factor = 1 / vec_max(vec_all(DBL_MIN), total);
        for (size_t kind = 0; kind < borrowers->kind_count; kind++) {
            shares[kind * count + i] *= factor;
        }
    }
}

static void mix_groups(const population *borrowers, const population_rows *rows) {
    const size_t count = rows->width / LANES;
    vec *shares = (vec *)rows->shares;
    for (size_t i = 0; i < count; i++) {
        vec prepaid = vec_all(0);
        vec defaulted = vec_all(0);
        for (size_t group = 0; group < borrowers->kind_count; group++) {
            const vec share = shares[group * count + i];
            const vec prepay = vec_load(rows->inputs[2 * group] + i * LANES);
            const vec defaults = vec_load(rows->inputs[2 * group + 1] + i * LANES);
            prepaid += share * prepay;
            defaulted += share * defaults;
            shares[group * count + i] = share * vec_max(vec_all(0), 1 - prepay - defaults);
        }
        vec_store(rows->prepay + i * LANES, prepaid);
        vec_store(rows->defaults + i * LANES, defaulted);
    }
    rescale_shares(borrowers, shares, count);
}

typedef struct {
    size_t from, to;
    const vec *intensity;
} arrival;

/* A month of constant intensities is shares ← exp(Q) shares. It is summed as a series, which
 * unlike the closed forms has no special case where two states are left at the same rate. */
typedef struct {
    row leaving[MOST_KINDS]; /* each state's total intensity */
    row spaces[2][MOST_KINDS];
    const population *borrowers;
    const population_rows *rows;
    arrival arrivals[MOST_MOVES + 1];
} chain;

/* Returns the highest of them. */
SPECIALIZED double sum_intensities(chain *states, size_t count) {
    const population *borrowers = states->borrowers;
    for (size_t state = 0; state < borrowers->kind_count; state++) {
        for (size_t i = 0; i < count; i++) {
            states->leaving[state][i] = vec_all(0);
        }
    }
    vec highest = vec_all(0);
    for (size_t at = 0; at < borrowers->move_count; at++) {
        vec *leaving = states->leaving[borrowers->moves[at].from];
        const vec *intensity = (const vec *)states->rows->inputs[at];
        for (size_t i = 0; i < count; i++) {
            leaving[i] += intensity[i];
            highest = vec_max(leaving[i], highest);
        }
    }
    double result = 0;
    for (int lane = 0; lane < LANES; lane++) {
        result = highest[lane] > result ? highest[lane] : result;
    }
    return result;
}

/* next = weight × shares + Q × current, for STRIP vectors or just one of each row. */
SPECIALIZED void apply_to_strip(const chain *states, const vec *current, double weight, vec *next,
                                size_t count, size_t first, size_t strip) {
    const vec *shares = (const vec *)states->rows->shares + first;
    const arrival *each = states->arrivals;
    for (size_t state = 0; state < states->borrowers->kind_count; state++) {
        const size_t start = state * count;
        vec sum[STRIP];
        UNROLLED
        for (size_t i = 0; i < strip; i++) {
            sum[i] = weight * shares[start + i] -
                     states->leaving[state][first + i] * current[start + first + i];
        }
        for (; each->to == state; each++) {
            UNROLLED
            for (size_t i = 0; i < strip; i++) {
                sum[i] += each->intensity[first + i] * current[each->from * count + first + i];
            }
        }
        UNROLLED
        for (size_t i = 0; i < strip; i++) {
            next[start + first + i] = sum[i];
        }
    }
}

SPECIALIZED void apply_moves(const chain *states, const vec *current, double weight, vec *next,
                             size_t count) {
    size_t first = 0;
    for (; first + STRIP <= count; first += STRIP) {
        apply_to_strip(states, current, weight, next, count, first, STRIP);
    }
    for (; first < count; first++) {
        apply_to_strip(states, current, weight, next, count, first, 1);
    }
}

/* By Horner's rule, the sum over k of Q^(k−1) months^k / k! × shares: the time that is spent in
 * each state. The flows follow from that. */
SPECIALIZED void move_for(chain *states, const double *weights, int orders, size_t count) {
    const population_rows *rows = states->rows;
    vec *shares = (vec *)rows->shares;
    vec *time = (vec *)states->spaces[orders % 2];
    for (size_t at = 0; at < states->borrowers->kind_count * count; at++) {
        time[at] = weights[orders] * shares[at];
    }
    for (int order = orders - 1; order >= 1; order--) {
        vec *next = (vec *)states->spaces[order % 2];
        apply_moves(states, time, weights[order], next, count);
        time = next;
    }
    for (size_t at = 0; at < states->borrowers->move_count; at++) {
        const move each = states->borrowers->moves[at];
        if (each.to < TO_PREPAID) {
            continue;
        }
        vec *ended = (vec *)(each.to == TO_PREPAID ? rows->prepay : rows->defaults);
        const vec *intensity = (const vec *)rows->inputs[at];
        for (size_t i = 0; i < count; i++) {
            ended[i] += intensity[i] * time[each.from * count + i];
        }
    }
    apply_moves(states, time, 1, shares, count);
}

/* Lists the moves between states by where they lead. */
static void list_arrivals(chain *states) {
    const population *borrowers = states->borrowers;
    arrival *next = states->arrivals;
    for (size_t state = 0; state < borrowers->kind_count; state++) {
        for (size_t at = 0; at < borrowers->move_count; at++) {
            if (borrowers->moves[at].to == state) {
                *next++ = (arrival){borrowers->moves[at].from, state,
                                    (const vec *)states->rows->inputs[at]};
            }
        }
    }
    next->to = TO_PREPAID;
}

/* Fills in months^k / k! from k = 1, for as many terms as leave less than a rounding error.
 * `intensity` times `months` is below 1. */
static int find_weights(double intensity, double months, double weights[MOST_ORDERS + 1]) {
    static const double inverses[MOST_ORDERS + 1] = {
        1,        1,        1.0 / 2,  1.0 / 3,  1.0 / 4,  1.0 / 5,  1.0 / 6,
        1.0 / 7,  1.0 / 8,  1.0 / 9,  1.0 / 10, 1.0 / 11, 1.0 / 12, 1.0 / 13,
        1.0 / 14, 1.0 / 15, 1.0 / 16, 1.0 / 17, 1.0 / 18};
    int orders = 1;
    weights[1] = months;
    for (double power = intensity * intensity; orders < MOST_ORDERS; power *= intensity) {
        weights[orders + 1] = weights[orders] * months * inverses[orders + 1];
        if (weights[orders + 1] * power < 4e-15) {
            break;
        }
        orders++;
    }
    return orders;
}

SPECIALIZED void move_month(const population *borrowers, const population_rows *rows,
                            size_t count) {
    chain states;
    states.borrowers = borrowers;
    states.rows = rows;
    const double highest = sum_intensities(&states, count);
    const int steps = 1 + (int)highest;
    double weights[MOST_ORDERS + 1];
    const int orders = find_weights(highest, 1.0 / steps, weights);
    list_arrivals(&states);
    row_fill(rows->prepay, 0, count * LANES);
    row_fill(rows->defaults, 0, count * LANES);
    for (int step = 0; step < steps; step++) {
        move_for(&states, weights, orders, count);
    }
    rescale_shares(borrowers, (vec *)rows->shares, count);
}

static void move_states(const population *borrowers, const population_rows *rows) {
    if (rows->width == MBS_BLOCK) {
        move_month(borrowers, rows, MOST_VECTORS);
    } else {
        move_month(borrowers, rows, rows->width / LANES);
    }
}

const population_kernel SIMD_BUILD(population_kernel) = {mix_groups, move_states};
