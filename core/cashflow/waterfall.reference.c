/* The rules of docs/deals.md, one path at a time. */
#include "cashflow/waterfall.h"

#include <float.h>
#include <math.h>

double coupon_rate(const coupon_rule *rule, size_t month, double index) {
    if (rule->kind == COUPON_FIXED) {
        return rule->margin;
    }
    if (month == 0 && !isnan(rule->first)) {
        return rule->first;
    }
    return fmin(rule->cap, fmax(rule->floor, rule->margin + rule->multiplier * index));
}

/* What the parent hands down on one path, less what has been passed out so far. */
typedef struct {
    const waterfall *flow;
    const family *siblings;
    size_t lane;
    double interest, principal;
    double parent_rate;
    double accretion; /* per unit of balance */
    double paying;    /* the share of the parent's interest that is not accreted */
} purse;

static double interest_due(const purse *left, size_t index) {
    const waterfall *flow = left->flow;
    const coupon_rule *rule = &flow->deal->rules[index].coupon;
    const double *indexes = flow->indexes[rule->index];
    double rate = left->parent_rate;
    if (rule->kind != COUPON_PARENTS) {
        rate = coupon_rate(rule, flow->month, indexes ? indexes[left->lane] : rule->level);
    }
    return rate * left->paying * flow->accounts[index].balance[left->lane];
}

static void pay_interest(purse *left, const tier *group) {
    const account_rows *accounts = left->flow->accounts;
    const size_t lane = left->lane;
    double due = 0;
    for (size_t i = 0; i < group->member_count; i++) {
        accounts[group->members[i]].cash[lane] = interest_due(left, group->members[i]);
        due += accounts[group->members[i]].cash[lane];
    }
    const double paid = fmin(due, left->interest);
    left->interest -= paid;
    for (size_t i = 0; i < group->member_count; i++) {
        accounts[group->members[i]].cash[lane] *= paid / fmax(due, DBL_MIN);
    }
    const account_rows own = accounts[group->account];
    const double accreted = group->type == MBS_IO ? 0 : left->accretion * own.balance[lane];
    const double accrued = group->type == MBS_Z ? paid : 0;
    own.interest[lane] = paid + accreted;
    own.cash[lane] = paid - accrued;
    own.balance[lane] += accreted + accrued;
    left->principal += accrued;
    if (group->member_count > 1) {
        own.cash[lane] = 0; /* from here on, the principal that the members are to share */
        own.interest[lane] = accreted;
    }
}

static void write_off(const purse *left, double loss) {
    for (size_t i = left->siblings->tier_count; i-- > 0;) {
        const tier *group = &left->siblings->tiers[i];
        const account_rows own = left->flow->accounts[group->account];
        if (group->type != MBS_IO) {
            own.loss[left->lane] = fmin(loss, own.balance[left->lane]);
            own.balance[left->lane] -= own.loss[left->lane];
            loss -= own.loss[left->lane];
        }
    }
}

static void pay_principal(purse *left, payment step) {
    const waterfall *flow = left->flow;
    const account_rows own = flow->accounts[step.account];
    double claim = own.balance[left->lane];
    if (step.limit == PAY_TO_SCHEDULE) {
        claim -= scheduled_balance(&flow->deal->classes[step.account], flow->month);
    } else if (step.limit == PAY_ABOVE_THRESHOLD) {
        const double threshold = flow->deal->rules[step.account].threshold[flow->month];
        claim = fmin(claim, left->principal - fmin(flow->prepaid[left->lane], threshold));
    }
    const double paid = fmin(fmax(claim, 0), left->principal);
    own.balance[left->lane] -= paid;
    own.cash[left->lane] += paid;
    left->principal -= paid;
}

/* Settles what depends on the others: the rest of the interest, notionals, and pro rata shares. */
static void close_tier(const purse *left, const tier *group) {
    const waterfall *flow = left->flow;
    const size_t lane = left->lane;
    const account_rows whole = flow->accounts[group->account];
    const class_rule *rule = &flow->deal->rules[group->members[0]];
    if (group->type == MBS_IO) {
        whole.balance[lane] = rule->share * flow->accounts[left->siblings->parent].balance[lane];
    }
    if (rule->coupon.kind == COUPON_REST) {
        whole.cash[lane] = whole.interest[lane] = rule->coupon.margin * left->interest;
    }
    for (size_t i = 0; group->member_count > 1 && i < group->member_count; i++) {
        const account_rows own = flow->accounts[group->members[i]];
        const double share = flow->deal->rules[group->members[i]].share;
        own.interest[lane] = own.cash[lane] + share * whole.interest[lane];
        own.cash[lane] += share * whole.cash[lane];
        own.balance[lane] = share * whole.balance[lane];
        own.loss[lane] = share * whole.loss[lane];
    }
}

static void pay_lane(const waterfall *flow, const family *siblings, size_t lane) {
    const account_rows parent = flow->accounts[siblings->parent];
    const double principal = parent.cash[lane] - parent.interest[lane];
    const double opening = fmax(parent.balance[lane] + principal + parent.loss[lane], DBL_MIN);
    const double accreted = siblings->accretes ? fmax(-principal, 0) : 0;
    purse left = {flow,
                  siblings,
                  lane,
                  parent.interest[lane] - accreted,
                  fmax(principal, 0),
                  parent.interest[lane] / opening,
                  accreted / opening,
                  accreted > 0 ? 1 - accreted / parent.interest[lane] : 1};

    const tier *end = siblings->tiers + siblings->tier_count;
    for (const tier *group = siblings->tiers; group < end; group++) {
        if (group->coupon != COUPON_REST) {
            pay_interest(&left, group);
        }
    }
    write_off(&left, parent.loss[lane]);
    for (size_t i = 0; i < siblings->payment_count; i++) {
        pay_principal(&left, siblings->payments[i]);
    }

    for (const tier *group = siblings->tiers; group < end; group++) {
        close_tier(&left, group);
    }
    flow->accounts[deal_residual(flow->deal)].interest[lane] +=
        siblings->leaves_nothing ? 0 : left.interest;
}

static void pay_family(const waterfall *flow, const family *siblings) {
    for (size_t lane = 0; lane < flow->width; lane++) {
        pay_lane(flow, siblings, lane);
    }
}

const waterfall_kernel waterfall_kernel_reference = {pay_family};
