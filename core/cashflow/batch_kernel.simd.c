#include "cashflow/batch_kernel.h"

#include "numerics/simd.h"

typedef enum { PROBABILITIES, PLAIN_ODDS, SCALED_ODDS } hazard_form;

typedef struct {
    vec prepay, defaults;
} causes;

/* The parts of `whole` that prepay and default, given the odds or the probabilities. */
SPECIALIZED causes parts_of(const shared_hazards *month, hazard_form form, vec whole,
                            causes given) {
    const vec unit = form == PROBABILITIES ? whole : whole / (1 + given.defaults + given.prepay);
    causes parts = {unit * given.prepay, unit * given.defaults};
    if (form == SCALED_ODDS) {
        parts.prepay = vec_min(whole, parts.prepay * month->prepay_scale);
        parts.defaults = vec_min(whole, parts.defaults * month->default_scale);
    }
    return parts;
}

SPECIALIZED void survive_lanes(shared_hazards month, hazard_form form, const double *discount,
                               const double *at_liquidation, size_t paths, loan_lanes loans,
                               size_t lane) {
    const causes levels = {vec_load(loans.levels + lane), vec_load(loans.levels + ROW_STEP + lane)};
    const vec may_default = vec_load(loans.may_default + lane);
    vec sums[BATCH_SUMS] = {{0}};
    for (size_t path = 0; path < paths; path++) {
        double *surviving = loans.surviving + path * ROW_STEP + lane;
        const causes given = {levels.prepay * month.factors.prepay[path],
                              levels.defaults * month.factors.defaults[path]};
        const causes parts = parts_of(&month, form, vec_load(surviving), given);
        const vec defaulted = parts.defaults * may_default;
        const vec paying = vec_load(surviving) - defaulted;
        const vec prepaid = form == PLAIN_ODDS ? parts.prepay : vec_min(paying, parts.prepay);
        vec_store(surviving, paying - prepaid);
        sums[SUM_PAYING] += paying * discount[path];
        sums[SUM_PREPAID] += prepaid * discount[path];
        sums[SUM_DEFAULTED] += defaulted * at_liquidation[path];
        sums[SUM_KINDS + SUM_PAYING] += paying;
        sums[SUM_KINDS + SUM_PREPAID] += prepaid;
        sums[SUM_KINDS + SUM_DEFAULTED] += defaulted;
    }
    UNROLLED
    for (size_t kind = 0; kind < BATCH_SUMS; kind++) {
        double *total = loans.sums + kind * ROW_STEP + lane;
        vec_store(total, vec_load(total) + sums[kind]);
    }
}

static void survive(const shared_hazards *month, const double *discount,
                    const double *at_liquidation, size_t paths, const loan_lanes *loans) {
    for (size_t lane = 0; lane < ROW_STEP; lane += LANES) {
        if (!month->are_odds) {
            survive_lanes(*month, PROBABILITIES, discount, at_liquidation, paths, *loans, lane);
        } else if (month->prepay_scale == 1 && month->default_scale == 1) {
            survive_lanes(*month, PLAIN_ODDS, discount, at_liquidation, paths, *loans, lane);
        } else {
            survive_lanes(*month, SCALED_ODDS, discount, at_liquidation, paths, *loans, lane);
        }
    }
}

static void own_hazards(const shared_hazards *month, const double *levels, double *prepay,
                        double *defaults, size_t width) {
    for (size_t lane = 0; lane < width; lane += LANES) {
        causes own = {levels[0] * vec_load(month->factors.prepay + lane),
                      levels[ROW_STEP] * vec_load(month->factors.defaults + lane)};
        if (month->are_odds) {
            own = parts_of(month, SCALED_ODDS, vec_all(1), own);
        }
        vec_store(prepay + lane, own.prepay);
        vec_store(defaults + lane, own.defaults);
    }
}

SPECIALIZED void add_to(double *total, vec amount) {
    vec_store(total, vec_load(total) + amount);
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

const batch_kernel SIMD_BUILD(batch_kernel) = {survive, own_hazards, add_flows};
