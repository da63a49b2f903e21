#include "cashflow/batch_kernel.h"

#include "numerics/simd.h"

typedef struct {
    vec prepay, defaults;
} causes;

SPECIALIZED void add_to(double *total, vec amount) {
    vec_store(total, vec_load(total) + amount);
}

/* From level × factor for each cause. */
SPECIALIZED causes probabilities_of(const shared_hazards *month, causes given) {
    if (!month->are_odds) {
        return given;
    }
    const vec unit = 1 / (1 + given.defaults + given.prepay);
    return (causes){vec_min(vec_all(1), given.prepay * month->prepay_scale * unit),
                    vec_min(vec_all(1), given.defaults * month->default_scale * unit)};
}

static void weigh(shared_month *month) {
    const hazard_rows factors = month->hazards.factors;
    for (size_t path = 0; path < month->paths; path += LANES) {
        vec_store(month->weights[0] + path,
                  vec_load(factors.prepay + path) * vec_load(month->discount + path));
        vec_store(month->weights[1] + path,
                  vec_load(factors.defaults + path) * vec_load(month->at_liquidation + path));
    }
}

static void survive_any(const shared_month *month, const loan_lanes *loans, size_t lane) {
    const shared_hazards shared = month->hazards;
    const causes levels = {vec_load(loans->levels + lane),
                           vec_load(loans->levels + ROW_STEP + lane)};
    const vec may_default = loans->may_default ? vec_load(loans->may_default + lane) : vec_all(1);
    vec sums[BATCH_SUMS] = {{0}};
    for (size_t path = 0; path < month->paths; path++) {
        double *surviving = loans->surviving + path * ROW_STEP + lane;
        const vec whole = vec_load(surviving);
        const causes chances =
            probabilities_of(&shared, (causes){levels.prepay * shared.factors.prepay[path],
                                               levels.defaults * shared.factors.defaults[path]});
        const vec defaulted = whole * chances.defaults * may_default;
        const vec paying = whole - defaulted;
        const vec prepaid = vec_min(paying, whole * chances.prepay);
        vec_store(surviving, paying - prepaid);
        sums[SUM_PAYING] += paying * month->discount[path];
        sums[SUM_PREPAID] += prepaid * month->discount[path];
        sums[SUM_DEFAULTED] += defaulted * month->at_liquidation[path];
        sums[SUM_KINDS + SUM_PAYING] += paying;
        sums[SUM_KINDS + SUM_PREPAID] += prepaid;
        sums[SUM_KINDS + SUM_DEFAULTED] += defaulted;
    }
    UNROLLED
    for (size_t kind = 0; kind < BATCH_SUMS; kind++) {
        add_to(loans->sums + kind * ROW_STEP + lane, sums[kind]);
    }
}

SPECIALIZED void add_shares(double *sums, vec staying, causes leaving, causes levels) {
    const vec prepaid = levels.prepay * leaving.prepay;
    add_to(sums + (size_t)SUM_PAYING * ROW_STEP, staying + prepaid);
    add_to(sums + (size_t)SUM_PREPAID * ROW_STEP, prepaid);
    add_to(sums + (size_t)SUM_DEFAULTED * ROW_STEP, levels.defaults * leaving.defaults);
}

/* With unscaled odds, those who leave are those who stay times the odds, and a loan's levels come
 * outside the sums over paths. That leaves five multiplications and a division. */
SPECIALIZED void survive_odds(const shared_month *month, const loan_lanes *loans, size_t lane,
                              bool wants_plain_sums) {
    const hazard_rows factors = month->hazards.factors;
    const causes levels = {vec_load(loans->levels + lane),
                           vec_load(loans->levels + ROW_STEP + lane)};
    vec staying[2] = {{0}};
    causes leaving[2] = {{{0}, {0}}};
    double *surviving = loans->surviving + lane;
    for (size_t path = 0; path < month->paths; path++, surviving += ROW_STEP) {
        const vec total =
            1 + levels.defaults * factors.defaults[path] + levels.prepay * factors.prepay[path];
        const vec stay = vec_load(surviving) / total;
        vec_store(surviving, stay);
        staying[0] += stay * month->discount[path];
        leaving[0].prepay += stay * month->weights[0][path];
        leaving[0].defaults += stay * month->weights[1][path];
        if (wants_plain_sums) {
            staying[1] += stay;
            leaving[1].prepay += stay * factors.prepay[path];
            leaving[1].defaults += stay * factors.defaults[path];
        }
    }
    add_shares(loans->sums + lane, staying[0], leaving[0], levels);
    if (wants_plain_sums) {
        add_shares(loans->sums + (size_t)SUM_KINDS * ROW_STEP + lane, staying[1], leaving[1],
                   levels);
    }
}

static void survive(const shared_month *month, const loan_lanes *loans) {
    const shared_hazards *shared = &month->hazards;
    const bool is_plain = shared->are_odds && shared->prepay_scale == 1 &&
                          shared->default_scale == 1 && !loans->may_default;
    for (size_t lane = 0; lane < ROW_STEP; lane += LANES) {
        if (!is_plain) {
            survive_any(month, loans, lane);
        } else if (month->wants_plain_sums) {
            survive_odds(month, loans, lane, true);
        } else {
            survive_odds(month, loans, lane, false);
        }
    }
}

static void own_hazards(const shared_hazards *month, const double *levels, double *prepay,
                        double *defaults, size_t width) {
    for (size_t lane = 0; lane < width; lane += LANES) {
        const causes own = probabilities_of(
            month, (causes){levels[0] * vec_load(month->factors.prepay + lane),
                            levels[ROW_STEP] * vec_load(month->factors.defaults + lane)});
        vec_store(prepay + lane, own.prepay);
        vec_store(defaults + lane, own.defaults);
    }
}

static void add_flows(const flow_rows *flows, const double *opening, double amortizing,
                      double *totals, size_t width) {
    for (size_t lane = 0; lane < width; lane += LANES) {
        for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
            add_to(totals + flow * width + lane, vec_load(flows->flows[flow] + lane));
        }
        const vec prepayable = vec_load(opening + lane) * (1 - amortizing + LEAST_PREPAYABLE);
        add_to(totals + TOTAL_PERFORMING * width + lane, vec_load(opening + lane));
        add_to(totals + TOTAL_PREPAYABLE * width + lane, prepayable);
        add_to(totals + TOTAL_PREPAYING * width + lane,
               prepayable * vec_load(flows->hazards.prepay + lane));
    }
}

const batch_kernel SIMD_BUILD(batch_kernel) = {weigh, survive, own_hazards, add_flows};
