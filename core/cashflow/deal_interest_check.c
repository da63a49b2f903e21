/* Whether a deal's coupons can be paid: it is run without defaults, at slow and fast speeds, with
 * a different level of the index in each lane. */
#include "cashflow/waterfall.h"

#include <math.h>

enum { LEVELS = 64 };

static const double speeds[] = {0, 300, 2000};

/* Its interest is limited only by what there is, which is a term of the deal and not a fault. */
static bool has_uncapped_floater(const mbs_deal *deal) {
    for (size_t i = 0; i < deal->class_count; i++) {
        if (deal->classes[i].type == MBS_FLOAT && isnan(deal->classes[i].cap)) {
            return true;
        }
    }
    return false;
}

static mbs_status refuse_coupon(const mbs_deal *deal, size_t index, size_t month, double speed,
                                double level, mbs_error *error) {
    char when[80] = "";
    if (level > 0) {
        mbs_format(when, sizeof when, " with the index at %g%%", 100 * level);
    }
    return MBS_REFUSE(
        error,
        "%.60s cannot pay the coupons of its classes: in month %zu at %g PSA%s its interest "
        "runs out at class %.60s; lower the coupon or cap of that class or of one before it",
        account_name(deal, deal->rules[index].parent), month + 1, speed, when,
        deal->classes[index].name);
}

static mbs_status check_month(const waterfall *flow, const double *opening, const double *levels,
                              size_t month, double speed, mbs_error *error) {
    const mbs_deal *deal = flow->deal;
    for (size_t index = 0; index < deal_residual(deal); index++) {
        const coupon_rule *rule = &deal->rules[index].coupon;
        const account_rows parent = flow->accounts[deal->rules[index].parent];
        for (size_t lane = 0; lane < flow->width && rule->kind <= COUPON_FLOATING; lane++) {
            if (parent.cash[lane] < parent.interest[lane]) {
                continue; /* the parent is accreting, and its parts with it */
            }
            const double due =
                opening[index * flow->width + lane] * coupon_rate(rule, month, levels[lane]);
            if (flow->accounts[index].interest[lane] < due * (1 - 1e-6) - 1e-12 * deal->balance) {
                return refuse_coupon(deal, index, month, speed, levels[lane], error);
            }
        }
    }
    return MBS_OK;
}

static mbs_status check_at_speed(const deal_builder *builder, waterfall *flow, const double *levels,
                                 double speed) {
    const mbs_deal *deal = builder->deal;
    const mbs_cashflows *pool = NULL;
    MBS_TRY(flows_at_speed(builder, deal_collateral(deal), speed, &pool));
    double *opening = mbs_alloc(builder->scratch, deal->class_count * flow->width, sizeof *opening);
    if (!opening) {
        return MBS_OUT_OF_MEMORY(builder->error);
    }
    waterfall_start(flow, flow->width);
    for (size_t month = 0; month < deal->months; month++) {
        for (size_t at = 0; at < deal->class_count * flow->width; at++) {
            opening[at] = flow->accounts[at / flow->width].balance[at % flow->width];
        }
        waterfall_pay_alike(flow, pool, month, levels);
        MBS_TRY(check_month(flow, opening, levels, month, speed, builder->error));
    }
    return MBS_OK;
}

mbs_status check_coupons_can_be_paid(const deal_builder *builder) {
    mbs_deal *deal = builder->deal;
    bool floats = deal->floats;
    if (has_uncapped_floater(deal)) {
        deal->caution = "A floater has no cap, so at high rates it and the classes after it get "
                        "only the interest that there is.";
        floats = false;
    }
    _Alignas(64) double levels[LEVELS] = {0};
    for (size_t lane = 0; lane < LEVELS && floats; lane++) {
        levels[lane] = 0.005 * (double)lane;
    }
    waterfall flow;
    MBS_TRY(waterfall_open(builder->scratch, deal, builder->engine.kernel,
                           floats ? LEVELS : ROW_STEP, &flow, builder->error));
    for (size_t i = 0; i < MBS_COUNT(speeds); i++) {
        MBS_TRY(check_at_speed(builder, &flow, levels, speeds[i]));
    }
    return MBS_OK;
}
