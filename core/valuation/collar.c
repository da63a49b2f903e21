/* The effective collar: find one speed that keeps the schedule, then the edge on each side of it.
 * Speeds here are whole hundredths of a PSA. */
#include <paydown/psa_analysis.h>

#include "cashflow/at_psa.h"

#include <math.h>
#include <stdlib.h>

enum { PER_PSA = 100, FASTEST = MBS_FASTEST_PSA * PER_PSA };

/* A smaller share of the class's balance is rounding, and no departure from its schedule. */
static const double on_schedule = 1e-9;

typedef struct {
    mbs_engine engine;
    const mbs_security *tranche;
    const mbs_class *class;
    const mbs_paths *paths;
    int nearest; /* of the speeds tried, the one that misses least */
    double least_miss;
    mbs_status status;
    mbs_error *error;
} collar_search;

static double largest_gap(const mbs_class *class, const mbs_cashflows *cashflows) {
    double gap = 0;
    for (size_t month = 0; month < cashflows->months; month++) {
        const double scheduled = month < class->schedule_months ? class->schedule[month] : 0;
        gap = fmax(gap, fabs(cashflows->flows[MBS_BALANCE][month] - scheduled));
    }
    return gap / cashflows->opening_balance;
}

/* The furthest that the class strays from its schedule; infinite once anything has failed. */
static double miss_at(collar_search *search, int speed) {
    mbs_arena scratch = {0};
    const mbs_cashflows *cashflows = NULL;
    if (search->status == MBS_OK) {
        search->status = project_principal_at_psa(&scratch, search->engine, search->tranche,
                                                  (double)speed / PER_PSA, search->paths,
                                                  &cashflows, search->error);
    }
    const double miss = search->status == MBS_OK ? largest_gap(search->class, cashflows) : INFINITY;
    mbs_arena_free(&scratch);
    if (miss < search->least_miss) {
        search->least_miss = miss;
        search->nearest = speed;
    }
    return miss;
}

static bool keeps_schedule(collar_search *search, int speed) {
    return miss_at(search, speed) <= on_schedule;
}

/* Between the speeds of a coarse scan. */
static int stride_at(int speed) {
    return 10 * PER_PSA + speed / 20;
}

static int within_limits(int speed) {
    if (speed < 0) {
        return 0;
    }
    return speed < FASTEST ? speed : FASTEST;
}

/* Leaves the speed in `nearest`. A collar may be narrower than any scan, as a TAC's often is, so
 * the scan ends by closing in on its smallest miss. */
static bool find_speed_inside(collar_search *search) {
    const double stated = search->class->low;
    if (stated <= MBS_FASTEST_PSA && keeps_schedule(search, (int)lround(stated * PER_PSA))) {
        return true;
    }
    for (int speed = 0; speed <= FASTEST; speed += stride_at(speed)) {
        if (keeps_schedule(search, speed)) {
            return true;
        }
    }
    for (int step = stride_at(search->nearest); step > 1;) {
        step = (step + 1) / 2;
        const int center = search->nearest;
        if (keeps_schedule(search, within_limits(center - step)) ||
            keeps_schedule(search, within_limits(center + step))) {
            return true;
        }
    }
    return false;
}

/* The last speed that keeps the schedule, going from `inside` in a `direction` of -1 or 1. */
static double find_edge(collar_search *search, int inside, int direction) {
    int outside = within_limits(inside + direction * stride_at(inside));
    while (outside != inside && keeps_schedule(search, outside)) {
        inside = outside;
        outside = within_limits(inside + direction * stride_at(inside));
    }
    while (abs(outside - inside) > 1) {
        const int middle = (inside + outside) / 2;
        if (keeps_schedule(search, middle)) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    return (double)inside / PER_PSA;
}

mbs_status mbs_effective_collar(mbs_engine engine, const mbs_security *tranche,
                                const mbs_paths *paths, mbs_collar *collar, mbs_error *error) {
    if (!tranche->deal) {
        return MBS_REFUSE(error, "collateral has no schedule, and so no collar; give a PAC or TAC");
    }
    const mbs_class *class = mbs_deal_class(tranche->deal, tranche->class_index);
    if (class->type != MBS_PAC && class->type != MBS_TAC) {
        return MBS_REFUSE(error,
                          "class %s is of type %s, which has no schedule and so no collar; give a "
                          "PAC or TAC",
                          class->name, mbs_class_type_name(class->type));
    }
    collar_search search = {engine, tranche, class, paths, 0, INFINITY, MBS_OK, error};
    if (!find_speed_inside(&search)) {
        MBS_TRY(search.status);
        return MBS_FAIL(error, MBS_NO_SOLUTION,
                        "class %s is broken: no constant speed pays its schedule. The nearest is "
                        "%g PSA, which misses by up to %.3g%% of its balance; check the schedule "
                        "and today's sizes, or judge it by its average lives",
                        class->name, (double)search.nearest / PER_PSA, 100 * search.least_miss);
    }
    const int inside = search.nearest;
    collar->low = find_edge(&search, inside, -1);
    collar->high = find_edge(&search, inside, 1);
    return search.status;
}
