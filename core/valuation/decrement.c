#include <paydown/psa_analysis.h>

#include "cashflow/at_psa.h"

static mbs_status tabulate(const mbs_cashflows *cashflows, int accrued_days,
                           mbs_decrement *decrement, mbs_error *error) {
    MBS_TRY(mbs_average_life(cashflows, accrued_days, &decrement->average_life, error));
    decrement->percent_outstanding[0] = 100;
    for (size_t year = 1; 12 * year <= cashflows->months; year++) {
        const double balance = cashflows->flows[MBS_BALANCE][12 * year - 1];
        decrement->percent_outstanding[year] = 100 * (balance / cashflows->opening_balance);
    }
    return MBS_OK;
}

mbs_status mbs_decrement_at(mbs_engine engine, const mbs_security *security, const mbs_paths *paths,
                            int accrued_days, double speed, mbs_decrement *decrement,
                            mbs_error *error) {
    MBS_TRY(mbs_check_limits((mbs_limits){"a PSA speed", 0, MBS_FASTEST_PSA, false}, speed, error));
    mbs_arena scratch = {0};
    const mbs_cashflows *cashflows = NULL;
    mbs_status status =
        project_principal_at_psa(&scratch, engine, security, speed, paths, &cashflows, error);
    if (status == MBS_OK) {
        *decrement = (mbs_decrement){.years = (mbs_loan_months(security->loan) + 11) / 12};
        status = tabulate(cashflows, accrued_days, decrement, error);
    }
    mbs_arena_free(&scratch);
    return status;
}
