#include "behavior/population.h"

#include "numerics/simd.h"

#include <float.h>
#include <paydown/market.h>

enum { MOST_VECTORS = MBS_BLOCK / LANES, STRIP = 8, MOST_ORDERS = 18 };

typedef vec row[MOST_VECTORS];

/* In what follows `count` is the number of vectors in a row. */

SPECIALIZED void rescale_shares(const population *borrowers, vec *shares, size_t count) {
    row factor = {{0}};
    for (size_t kind = 0; kind < borrowers->kind_count; kind++) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            factor[i] += shares[kind * count + i];
        }
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        factor[i] = 1 / vec_max(vec_all(DBL_MIN), factor[i]);
    }
    for (size_t kind = 0; kind < borrowers->kind_count; kind++) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            shares[kind * count + i] *= factor[i];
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

/* The total intensity of the moves from a state; or with the `time` spent in each state, the flow
 * to an ending. */
SPECIALIZED void sum_moves(const chain *states, size_t state, const vec *time, vec *total,
                           size_t count) {
    const population *borrowers = states->borrowers;
    row sum = {{0}};
    for (size_t at = 0; at < borrowers->move_count; at++) {
        const move each = borrowers->moves[at];
        const vec *intensity = (const vec *)states->rows->inputs[at];
        if ((time ? each.to : each.from) == state) {
            UNROLLED
            for (size_t i = 0; i < count; i++) {
                sum[i] += time ? intensity[i] * time[each.from * count + i] : intensity[i];
            }
        }
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        total[i] = sum[i];
    }
}

/* Returns the highest of them. */
SPECIALIZED double sum_intensities(chain *states, size_t count) {
    vec highest[2] = {{0}}; /* two, so that one comparison need not wait for the last */
    for (size_t state = 0; state < states->borrowers->kind_count; state++) {
        sum_moves(states, state, NULL, states->leaving[state], count);
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            highest[i % 2] = vec_max(states->leaving[state][i], highest[i % 2]);
        }
    }
    const vec either = vec_max(highest[0], highest[1]);
    double result = 0;
    for (int lane = 0; lane < LANES; lane++) {
        result = either[lane] > result ? either[lane] : result;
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
SPECIALIZED void move_for(chain *states, const double *weights, int orders, bool is_first,
                          size_t count) {
    const population_rows *rows = states->rows;
    vec *shares = (vec *)rows->shares;
    vec *time = (vec *)states->spaces[orders % 2];
    for (size_t state = 0; state < states->borrowers->kind_count; state++) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            time[state * count + i] = weights[orders] * shares[state * count + i];
        }
    }
    for (int order = orders - 1; order >= 1; order--) {
        vec *next = (vec *)states->spaces[order % 2];
        apply_moves(states, time, weights[order], next, count);
        time = next;
    }
    for (size_t ending = TO_PREPAID; ending <= TO_DEFAULTED; ending++) {
        vec *ended = (vec *)(ending == TO_PREPAID ? rows->prepay : rows->defaults);
        row now = {{0}};
        sum_moves(states, ending, time, now, count);
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            ended[i] = is_first ? now[i] : ended[i] + now[i];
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
        if (weights[orders + 1] * power < 2e-14) {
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

    for (int step = 0; step < steps; step++) {
        move_for(&states, weights, orders, step == 0, count);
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
