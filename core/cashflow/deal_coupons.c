/* Each class's coupon, with its blanks filled in. */
#include "cashflow/deal.h"

#include "cashflow/projection.h"

#include <math.h>

static double given_or(double value, double otherwise) {
    return isnan(value) ? otherwise : value;
}

/* NAN when the parent's rate changes over time. */
static double fixed_coupon(const mbs_deal *deal, size_t account) {
    if (account == deal_collateral(deal)) {
        return is_whole_tape(&deal->collateral) && !deal->collateral.tape->has_one_net
                   ? NAN
                   : deal->coupon;
    }
    return deal->rules[account].coupon.kind == COUPON_FIXED ? deal->classes[account].coupon : NAN;
}

/* The floater just before the inverse at `place`, or else just after it; NULL when neither is. */
static const mbs_class *floater_beside(const mbs_deal *deal, const family *siblings, size_t place) {
    const size_t neighbors[] = {place - 1, place + 1};
    for (size_t i = 0; i < MBS_COUNT(neighbors); i++) {
        if (neighbors[i] < siblings->member_count &&
            deal->classes[siblings->members[neighbors[i]]].type == MBS_FLOAT) {
            return &deal->classes[siblings->members[neighbors[i]]];
        }
    }
    return NULL;
}

/* The inverse takes what the floater leaves of their parent's coupon. */
static mbs_status mirror_floater(mbs_class *inverse, const mbs_class *floater, double coupon,
                                 mbs_error *error) {
    if (!floater) {
        inverse->margin = given_or(inverse->margin, inverse->cap);
    } else {
        const double leverage = floater->size / inverse->size;
        const double most = coupon * (1 + leverage);
        inverse->multiplier =
            given_or(inverse->multiplier, leverage * given_or(floater->multiplier, 1));
        inverse->index = inverse->index == MBS_SHORT_RATE ? floater->index : inverse->index;
        inverse->index_level = given_or(inverse->index_level, floater->index_level);
        if (isnan(inverse->margin) && !isnan(coupon)) {
            inverse->margin = most - leverage * given_or(floater->margin, 0);
            inverse->cap =
                given_or(inverse->cap, fmax(most - leverage * given_or(floater->floor, 0), 0));
            inverse->floor = given_or(inverse->floor, fmax(most - leverage * floater->cap, 0));
            inverse->coupon = given_or(inverse->coupon, most - leverage * floater->coupon);
            inverse->coupon = inverse->coupon < 0 ? 0 : inverse->coupon;
        }
    }
    if (isnan(inverse->margin)) {
        return MBS_REFUSE(error,
                          "an inverse needs a margin, its coupon when the index is zero; give one, "
                          "or put it next to a floater on a fixed-rate parent");
    }
    return MBS_OK;
}

static coupon_rule floating_rule(mbs_class *terms) {
    terms->margin = given_or(terms->margin, 0);
    terms->multiplier = given_or(terms->multiplier, 1);
    terms->floor = given_or(terms->floor, 0);
    return (coupon_rule){
        .kind = COUPON_FLOATING,
        .index = terms->index,
        .margin = terms->margin / 12,
        .multiplier = (terms->type == MBS_INVERSE ? -terms->multiplier : terms->multiplier) / 12,
        .floor = terms->floor / 12,
        .cap = given_or(terms->cap, INFINITY) / 12,
        .first = terms->coupon / 12,
        .level = given_or(terms->index_level, 0),
    };
}

/* IOs with a blank coupon share the rest by their sizes. */
static coupon_rule rest_rule(const mbs_deal *deal, const family *siblings, const mbs_class *terms) {
    double notional = 0;
    for (size_t i = 0; i < siblings->member_count; i++) {
        const mbs_class *other = &deal->classes[siblings->members[i]];
        notional += other->type == MBS_IO && isnan(other->coupon) ? other->size : 0;
    }
    return (coupon_rule){.kind = COUPON_REST, .margin = terms->size / notional};
}

mbs_status set_coupons(const deal_builder *builder, family *siblings) {
    const mbs_deal *deal = builder->deal;
    const double parents = fixed_coupon(deal, siblings->parent);
    for (size_t i = 0; i < siblings->member_count; i++) {
        mbs_class *terms = &deal->classes[siblings->members[i]];
        coupon_rule *rule = &deal->rules[siblings->members[i]].coupon;
        if (terms->type == MBS_INVERSE && mirror_floater(terms, floater_beside(deal, siblings, i),
                                                         parents, builder->error) != MBS_OK) {
            return failed_in_class(terms, builder->error);
        }
        if (is_floating(terms->type)) {
            *rule = floating_rule(terms);
            builder->deal->floats = true;
        } else if (terms->type == MBS_IO && isnan(terms->coupon)) {
            *rule = rest_rule(deal, siblings, terms);
            siblings->leaves_nothing = true;
        } else {
            terms->coupon = given_or(terms->coupon, terms->type == MBS_PO ? 0 : parents);
            const bool follows = isnan(terms->coupon);
            *rule = (coupon_rule){.kind = follows ? COUPON_PARENTS : COUPON_FIXED,
                                  .margin = terms->coupon / 12};
            siblings->reads_parent_rate |= follows;
        }
    }
    return MBS_OK;
}
