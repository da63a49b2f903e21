#include "cashflow/at_psa.h"

#include "cashflow/deal.h"

#include <math.h>

/* Interest becomes principal only through a Z, which a floater can reach in two ways: by being
 * its parent, or by having no cap and so leaving it short. */
static bool can_move_principal(const mbs_deal *deal, size_t floater) {
    bool has_z = false;
    for (size_t i = 0; i < deal->class_count; i++) {
        has_z |= deal->classes[i].type == MBS_Z;
    }
    return has_z && (isnan(deal->classes[floater].cap) || mbs_class_is_divided(deal, floater));
}

mbs_status project_principal_at_psa(mbs_arena *arena, mbs_engine engine,
                                    const mbs_security *security, double speed,
                                    const mbs_paths *paths, const mbs_cashflows **cashflows,
                                    mbs_error *error) {
    if (paths || !security->deal) {
        return project_at_psa(arena, engine, security, speed, paths, cashflows, error);
    }
    mbs_deal deal = *security->deal;
    deal.classes = mbs_copy(arena, deal.classes, deal.class_count, sizeof *deal.classes);
    if (!deal.classes) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < deal.class_count; i++) {
        if (is_floating(deal.classes[i].type) && !can_move_principal(&deal, i)) {
            deal.classes[i].index_level = deal.rules[i].coupon.level;
        }
    }
    const mbs_security tranche = mbs_tranche(&deal, security->class_index);
    return project_at_psa(arena, engine, &tranche, speed, NULL, cashflows, error);
}
