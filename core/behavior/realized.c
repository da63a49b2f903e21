/* The speeds that a change in balance implies. */
#include <paydown/behavior.h>

#include "numerics/roots.h"

#include <math.h>

typedef struct {
    const mbs_loan *loans;
    const double *scheduled; /* each loan's later balance, had none prepaid */
    size_t count;
    int months;
    double later_balance;
    double (*smm)(double month, double speed);
} period;

static double psa_smm(double month, double speed) {
    return mbs_monthly_rate(mbs_psa_cpr(month, speed));
}

static double excess_balance(double speed, void *context) {
    const period *p = context;
    double total = 0;
    for (size_t i = 0; i < p->count; i++) {
        double balance = p->scheduled[i];
        for (int month = 1; month <= p->months; month++) {
            balance *= 1 - p->smm(p->loans[i].age + month, speed);
        }
        total += balance;
    }
    return total - p->later_balance;
}

/* The speed at which the youngest loan is gone by the period's end bounds the search. */
static mbs_status solve(period p, mbs_realized *speeds, mbs_error *error) {
    int youngest = MBS_MAX_MONTHS;
    for (size_t i = 0; i < p.count; i++) {
        youngest = p.loans[i].age < youngest ? p.loans[i].age : youngest;
    }
    const double last_month = youngest + p.months;
    const double past_all = 1 + 1e-12; /* so that rounding leaves no balance at the bound */
    const double fastest_psa = past_all * 100 / mbs_psa_cpr(last_month, 100);
    const root_function excess = {excess_balance, &p};

    p.smm = psa_smm;
    const bool has_psa = find_root(excess, -1e5, fastest_psa, &speeds->psa);
    p.smm = mbs_abs_smm;
    if (!has_psa || !find_root(excess, -1, past_all / last_month, &speeds->abs)) {
        return MBS_FAIL(error, MBS_NO_SOLUTION,
                        "later balance is %.10g, so far above the scheduled balance that no speed "
                        "gives it; give it in the same units as the balance",
                        p.later_balance);
    }
    speeds->abs *= 100;
    return MBS_OK;
}

/* 0 for a loan that is repaid within the period. */
static mbs_status schedule_balance(const mbs_loan *loan, int months, double *balance,
                                   mbs_error *error) {
    MBS_TRY(mbs_loan_check(loan, error));
    if (months < 1 || (size_t)months >= mbs_loan_months(loan)) {
        *balance = 0;
        return MBS_OK;
    }
    mbs_schedule schedule;
    mbs_amortize(loan, &schedule);
    *balance = loan->balance * schedule.at_age[loan->age + months];
    return MBS_OK;
}

static mbs_status realize(period p, double *scheduled, mbs_realized *speeds, mbs_error *error) {
    if (!(p.later_balance >= 0) || p.count == 0) {
        return MBS_REFUSE(error, "later balance is %g; give zero or more, for at least one loan",
                          p.later_balance);
    }
    double total = 0;
    size_t longest = 0;
    for (size_t i = 0; i < p.count; i++) {
        MBS_TRY(schedule_balance(&p.loans[i], p.months, &scheduled[i], error));
        total += scheduled[i];
        const size_t months = mbs_loan_months(&p.loans[i]);
        longest = months > longest ? months : longest;
    }
    if (p.months < 1 || (size_t)p.months >= longest) {
        return MBS_REFUSE(error,
                          "months is %d; give at least 1, and fewer than the %zu months until the "
                          "last payment",
                          p.months, longest);
    }
    p.scheduled = scheduled;
    speeds->smm = -expm1(log(p.later_balance / total) / p.months);
    speeds->cpr = mbs_annual_rate(speeds->smm);
    return solve(p, speeds, error);
}

mbs_status mbs_realized_speeds(const mbs_loan *loans, size_t count, double later_balance,
                               int months, mbs_realized *speeds, mbs_error *error) {
    mbs_arena scratch = {0};
    double *scheduled = mbs_alloc(&scratch, count, sizeof *scheduled);
    const period p = {
        .loans = loans, .count = count, .months = months, .later_balance = later_balance};
    const mbs_status status =
        scheduled ? realize(p, scheduled, speeds, error) : MBS_OUT_OF_MEMORY(error);
    mbs_arena_free(&scratch);
    return status;
}
