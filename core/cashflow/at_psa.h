#ifndef CASHFLOW_AT_PSA_H
#define CASHFLOW_AT_PSA_H

#include <paydown/cashflow.h>

/* mbs_project at a constant PSA speed. */
static inline mbs_status project_at_psa(mbs_arena *arena, mbs_engine engine,
                                        const mbs_security *security, double speed,
                                        const mbs_paths *paths, const mbs_cashflows **cashflows,
                                        mbs_error *error) {
    char text[40];
    mbs_format(text, sizeof text, "%.17g PSA", speed);
    const mbs_model *model = NULL;
    MBS_TRY(mbs_model_from_speed(arena, text, &model, error));
    return mbs_project(arena, engine, security, model, paths, cashflows, error);
}

/* Likewise where only balances and principal are read, so that a floater needs no `paths`. */
mbs_status project_principal_at_psa(mbs_arena *arena, mbs_engine engine,
                                    const mbs_security *security, double speed,
                                    const mbs_paths *paths, const mbs_cashflows **cashflows,
                                    mbs_error *error);

#endif
