/* Most classes are paid off on every path of a block long before the collateral is. Dropping them
 * from the order of payment saves most of the waterfall's work. */
#include "cashflow/waterfall.h"

#include <string.h>

mbs_status retirement_open(mbs_arena *arena, waterfall *flow, mbs_error *error) {
    const mbs_deal *deal = flow->deal;
    flow->families = mbs_alloc(arena, deal->family_count, sizeof *flow->families);
    flow->tiers = mbs_alloc(arena, deal->class_count, sizeof *flow->tiers);
    flow->payments = mbs_alloc(arena, 2 * deal->class_count, sizeof *flow->payments);
    return flow->families && flow->tiers && flow->payments ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}

void retirement_undo(waterfall *flow) {
    const mbs_deal *deal = flow->deal;
    flow->floats = deal->floats;
    tier *tiers = flow->tiers;
    payment *payments = flow->payments;
    for (size_t i = 0; i < deal->family_count; i++) {
        family *copy = &flow->families[i];
        *copy = deal->families[i];
        copy->tiers = memcpy(tiers, copy->tiers, copy->tier_count * sizeof *tiers);
        copy->payments = memcpy(payments, copy->payments, copy->payment_count * sizeof *payments);
        tiers += copy->tier_count;
        payments += copy->payment_count;
    }
    for (size_t i = 0; i < deal->account_count; i++) {
        flow->accounts[i].is_retired = false;
    }
}

static void retire(const waterfall *flow, size_t index) {
    account_rows *own = &flow->accounts[index];
    double *const rows[] = {own->balance, own->interest, own->cash, own->loss};
    for (size_t i = 0; i < MBS_COUNT(rows); i++) {
        row_fill(rows[i], 0, flow->width);
    }
    own->is_retired = true;
}

static void prune_family(const waterfall *flow, family *siblings) {
    const cash_kernel *kernel = cash_kernel_for(flow->kernel);
    /* Rounding can leave a trace of a balance in a class whose parent is gone. */
    const bool is_parent_retired = flow->accounts[siblings->parent].is_retired;
    size_t kept = 0;
    for (size_t i = 0; i < siblings->tier_count; i++) {
        const tier group = siblings->tiers[i];
        if (!is_parent_retired &&
            kernel->sum(flow->accounts[group.account].balance, flow->width) != 0) {
            siblings->tiers[kept++] = group;
            continue;
        }
        retire(flow, group.account);
        for (size_t member = 0; member < group.member_count; member++) {
            retire(flow, group.members[member]);
        }
    }
    siblings->tier_count = kept;
    kept = 0;
    for (size_t i = 0; i < siblings->payment_count; i++) {
        if (!flow->accounts[siblings->payments[i].account].is_retired) {
            siblings->payments[kept++] = siblings->payments[i];
        }
    }
    siblings->payment_count = kept;
}

void retirement_check(waterfall *flow) {
    const mbs_deal *deal = flow->deal;
    for (size_t i = 0; i < deal->family_count; i++) {
        prune_family(flow, &flow->families[i]);
    }
    flow->floats = false;
    for (size_t i = 0; i < deal->class_count; i++) {
        flow->floats |= !flow->accounts[i].is_retired && is_floating(deal->classes[i].type);
    }
}
