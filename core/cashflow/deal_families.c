/* Who divides whom, and the order in which a family is paid. */
#include "cashflow/deal.h"

static mbs_status find_parent(mbs_deal *deal, size_t index, mbs_error *error) {
    const mbs_class *terms = &deal->classes[index];
    size_t *parent = &deal->rules[index].parent;
    *parent = deal_collateral(deal);
    if (!terms->parent) {
        return MBS_OK;
    }
    if (mbs_deal_find(deal, terms->parent, parent, error) != MBS_OK) {
        mbs_error_prefix(error, "its parent");
        return error->status;
    }
    if (*parent == deal_residual(deal)) {
        return MBS_REFUSE(
            error,
            "the residual cannot be divided; add an IO with a blank coupon, and divide that");
    }
    if (terms->type == MBS_OVERLEY) {
        return MBS_REFUSE(error,
                          "an Overley class divides the collateral itself; leave its parent blank");
    }
    if (deal->classes[*parent].type == MBS_IO && terms->type != MBS_IO) {
        return MBS_REFUSE(error,
                          "its parent %.60s is an IO and has no principal; make it an IO too",
                          terms->parent);
    }
    return MBS_OK;
}

static mbs_status check_not_circular(const mbs_deal *deal, size_t index, mbs_error *error) {
    char chain[300] = "";
    size_t at = index;
    for (size_t step = 0; step < deal->class_count && at != deal_collateral(deal); step++) {
        mbs_append(chain, sizeof chain, "%.30s divides ", deal->classes[at].name);
        at = deal->rules[at].parent;
        if (at == index) {
            return MBS_REFUSE(error,
                              "the parents are circular: %s%.30s; leave one of their parents blank",
                              chain, deal->classes[at].name);
        }
    }
    return MBS_OK;
}

/* Adds the family that divides `parent`, if any class does. */
static mbs_status add_family(const deal_builder *builder, size_t parent, bool accretes,
                             size_t *count) {
    const mbs_deal *deal = builder->deal;
    size_t members[MBS_MAX_CLASSES];
    family siblings = {.parent = parent, .accretes = accretes};
    for (size_t i = 0; i < deal_residual(deal); i++) {
        if (deal->rules[i].parent == parent) {
            members[siblings.member_count++] = i;
        }
    }
    if (siblings.member_count == 0) {
        return MBS_OK;
    }
    siblings.members = mbs_copy(builder->arena, members, siblings.member_count, sizeof *members);
    deal->families[(*count)++] = siblings;
    return siblings.members ? MBS_OK : MBS_OUT_OF_MEMORY(builder->error);
}

mbs_status find_families(const deal_builder *builder, size_t *count) {
    mbs_deal *deal = builder->deal;
    for (size_t i = 0; i < deal->class_count; i++) {
        if (find_parent(deal, i, builder->error) != MBS_OK) {
            return failed_in_class(&deal->classes[i], builder->error);
        }
    }
    for (size_t i = 0; i < deal->class_count; i++) {
        MBS_TRY(check_not_circular(deal, i, builder->error));
    }
    *count = 0;
    MBS_TRY(add_family(builder, deal_collateral(deal), false, count));
    for (size_t done = 0; done < *count; done++) {
        const family siblings = deal->families[done];
        for (size_t i = 0; i < siblings.member_count; i++) {
            const size_t member = siblings.members[i];
            const mbs_class_type type = deal->classes[member].type;
            MBS_TRY(add_family(builder, member,
                               type == MBS_Z || (siblings.accretes && type != MBS_IO), count));
        }
    }
    return MBS_OK;
}

static bool is_pro_rata(mbs_class_type type) {
    return type == MBS_PRORATA || type == MBS_PO || is_floating(type);
}

static void form_tiers(mbs_deal *deal, family *siblings) {
    tier *last = NULL;
    for (size_t i = 0; i < siblings->member_count; i++) {
        const size_t *member = &siblings->members[i];
        const mbs_class_type type = deal->classes[*member].type;
        if (last && is_pro_rata(last->type) && is_pro_rata(type)) {
            last->account = last->member_count == 1 ? deal->account_count++ : last->account;
            last->member_count++;
        } else {
            const coupon_rule *coupon = &deal->rules[*member].coupon;
            last = &siblings->tiers[siblings->tier_count++];
            *last = (tier){member, 1, *member, type, coupon->kind, coupon->margin};
        }
    }
}

static void set_shares(const mbs_deal *deal, const family *siblings, const tier *group) {
    double whole = 0;
    for (size_t i = 0; i < group->member_count; i++) {
        whole += deal->classes[group->members[i]].size;
    }
    if (group->type == MBS_IO) {
        whole = account_size(deal, siblings->parent);
    }
    for (size_t i = 0; i < group->member_count; i++) {
        deal->rules[group->members[i]].share = deal->classes[group->members[i]].size / whole;
    }
}

static bool is_protected(mbs_class_type type) {
    return is_scheduled(type) || type == MBS_OVERLEY;
}

/* PACs with one band, or with none, are one PAC cut up in time. */
static bool is_same_band(const mbs_class *a, const mbs_class *b) {
    const bool differ =
        a->low < b->low || a->low > b->low || a->high < b->high || a->high > b->high;
    return a->type == b->type && !differ;
}

/* With the supports gone, the last band takes the excess first; within a band, the first class. */
static void add_excess_payments(const mbs_deal *deal, family *siblings, size_t protected_count) {
    const payment *first_pass = siblings->payments;
    for (size_t end = protected_count; end > 0;) {
        size_t start = end - 1;
        while (start > 0 && is_same_band(&deal->classes[first_pass[start - 1].account],
                                         &deal->classes[first_pass[start].account])) {
            start--;
        }
        for (size_t i = start; i < end; i++) {
            siblings->payments[siblings->payment_count++] =
                (payment){first_pass[i].account, PAY_EXCESS};
        }
        end = start;
    }
}

mbs_status order_family(const deal_builder *builder, family *siblings) {
    siblings->tiers = mbs_alloc(builder->arena, siblings->member_count, sizeof(tier));
    siblings->payments = mbs_alloc(builder->arena, 2 * siblings->member_count, sizeof(payment));
    if (!siblings->tiers || !siblings->payments) {
        return MBS_OUT_OF_MEMORY(builder->error);
    }
    form_tiers(builder->deal, siblings);
    const tier *end = siblings->tiers + siblings->tier_count;
    for (const tier *group = siblings->tiers; group < end; group++) {
        set_shares(builder->deal, siblings, group);
        if (is_protected(group->type)) {
            const payment_limit limit =
                group->type == MBS_OVERLEY ? PAY_ABOVE_THRESHOLD : PAY_TO_SCHEDULE;
            siblings->payments[siblings->payment_count++] = (payment){group->account, limit};
        }
    }
    const size_t protected_count = siblings->payment_count;
    for (const tier *group = siblings->tiers; group < end; group++) {
        if (!is_protected(group->type) && group->type != MBS_IO) {
            siblings->payments[siblings->payment_count++] = (payment){group->account, PAY_IN_FULL};
        }
    }
    add_excess_payments(builder->deal, siblings, protected_count);
    return MBS_OK;
}
