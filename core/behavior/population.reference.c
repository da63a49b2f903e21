#include "behavior/population.h"

#include <float.h>
#include <math.h>

static void keep_survivors(const population *borrowers, const population_rows *rows, size_t lane,
                           const double *survivors) {
    double total = 0;
    for (size_t kind = 0; kind < borrowers->kind_count; kind++) {
        total += survivors[kind];
    }
    for (size_t kind = 0; kind < borrowers->kind_count; kind++) {
        rows->shares[kind * rows->width + lane] = survivors[kind] / fmax(total, DBL_MIN);
    }
}

static void mix_groups(const population *borrowers, const population_rows *rows) {
    for (size_t lane = 0; lane < rows->width; lane++) {
        double survivors[MOST_KINDS];
        rows->prepay[lane] = 0;
        rows->defaults[lane] = 0;
        for (size_t group = 0; group < borrowers->kind_count; group++) {
            const double share = rows->shares[group * rows->width + lane];
            const double prepay = rows->inputs[2 * group][lane];
            const double defaults = rows->inputs[2 * group + 1][lane];
            rows->prepay[lane] += share * prepay;
            rows->defaults[lane] += share * defaults;
            survivors[group] = share * fmax(1 - prepay - defaults, 0);
        }
        keep_survivors(borrowers, rows, lane, survivors);
    }
}

/* shares ← exp(Q × months) shares, by the exponential's series. */
static void move_for(const population *borrowers, const population_rows *rows, size_t lane,
                     double months, double *shares) {
    double term[TO_DEFAULTED + 1] = {0};
    for (size_t state = 0; state < borrowers->kind_count; state++) {
        term[state] = shares[state];
    }
    for (int order = 1; order <= 25; order++) {
        double next[TO_DEFAULTED + 1] = {0};
        for (size_t i = 0; i < borrowers->move_count; i++) {
            const move each = borrowers->moves[i];
            const double flow = term[each.from] * rows->inputs[i][lane] * months / order;
            next[each.from] -= flow;
            next[each.to] += flow;
        }
        for (size_t state = 0; state <= TO_DEFAULTED; state++) {
            term[state] = next[state];
            shares[state] += next[state];
        }
    }
}

static void move_states(const population *borrowers, const population_rows *rows) {
    for (size_t lane = 0; lane < rows->width; lane++) {
        double shares[TO_DEFAULTED + 1] = {0};
        for (size_t state = 0; state < borrowers->kind_count; state++) {
            shares[state] = rows->shares[state * rows->width + lane];
        }
        double total = 0;
        for (size_t i = 0; i < borrowers->move_count; i++) {
            total += rows->inputs[i][lane];
        }
        const int steps = total > 1 ? (int)ceil(total) : 1;
        for (int step = 0; step < steps; step++) {
            move_for(borrowers, rows, lane, 1.0 / steps, shares);
        }
        rows->prepay[lane] = shares[TO_PREPAID];
        rows->defaults[lane] = shares[TO_DEFAULTED];
        keep_survivors(borrowers, rows, lane, shares);
    }
}

const population_kernel population_kernel_reference = {mix_groups, move_states};
