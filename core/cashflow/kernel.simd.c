#include "cashflow/kernel.h"

#include "numerics/simd.h"

static void pay_month(const month_terms *terms, hazard_rows hazards, loan_rows loan,
                      const flow_rows *out, size_t width) {
    /* Copies stay in registers; the caller's could be changed by any store of a vector. */
    const month_terms month = *terms;
    const flow_rows to = *out;
    const double surviving = 1 - month.amortizing;
    const double advancing = month.advance * month.amortizing;
    const double recovering = month.remaining - month.lost;

    for (size_t lane = 0; lane < width; lane += LANES) {
        const vec performing = vec_load(loan.performing + lane);
        const vec defaulted = performing * (vec_load(hazards.defaults + lane) * month.may_default);
        const vec liquidated = month.has_lag ? vec_load(loan.awaiting + lane) : defaulted;
        const vec paying = performing - defaulted;
        const vec unpaid = paying * surviving;
        const vec wanted = performing * (vec_load(hazards.prepay + lane) * surviving);
        const vec prepaid = vec_min(unpaid, wanted);

        const vec not_paying = vec_load(loan.foreclosed + lane) + defaulted;
        const vec in_foreclosure = not_paying - liquidated * month.remaining;
        const vec advanced = in_foreclosure * advancing;
        const vec foreclosed = vec_max(vec_all(0), in_foreclosure - advanced);

        const vec scheduled = paying * month.amortizing + advanced;
        const vec recovered = liquidated * recovering;
        const vec principal = scheduled + prepaid + recovered;
        const vec interest = (paying + not_paying * month.advance) * month.net;

        vec_store(loan.awaiting + lane, defaulted);
        vec_store(loan.performing + lane, unpaid - prepaid);
        vec_store(loan.foreclosed + lane, foreclosed);
        vec_store(to.liquidated + lane, liquidated);
        vec_store(to.flows[MBS_BALANCE] + lane, unpaid - prepaid + foreclosed);
        vec_store(to.flows[MBS_INTEREST] + lane, interest);
        vec_store(to.flows[MBS_SCHEDULED] + lane, scheduled);
        vec_store(to.flows[MBS_PREPAID] + lane, prepaid);
        vec_store(to.flows[MBS_DEFAULTED] + lane, defaulted);
        vec_store(to.flows[MBS_RECOVERED] + lane, recovered);
        vec_store(to.flows[MBS_LOSS] + lane, liquidated * month.lost);
        vec_store(to.flows[MBS_PRINCIPAL] + lane, principal);
        vec_store(to.flows[MBS_CASH] + lane, principal + interest);
    }
}

static double sum(const double *row, size_t width) {
    vec total = vec_all(0);
    for (size_t lane = 0; lane < width; lane += LANES) {
        total += vec_load(row + lane);
    }
    return vec_sum(total);
}

static double dot(const double *a, const double *b, size_t width) {
    vec total = vec_all(0);
    for (size_t lane = 0; lane < width; lane += LANES) {
        total += vec_load(a + lane) * vec_load(b + lane);
    }
    return vec_sum(total);
}

const cash_kernel SIMD_BUILD(cash_kernel) = {pay_month, sum, dot};
