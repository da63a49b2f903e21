/* The Standard Formulas for defaults (Bond Market Association, 1999), line by line. */
#include "cashflow/kernel.h"

static void pay_lane(const month_terms *terms, hazard_rows hazards, loan_rows loan,
                     const flow_rows *out, size_t lane) {
    const double performing = loan.performing[lane];
    const double foreclosed = loan.foreclosed[lane];
    const double defaulted = performing * hazards.defaults[lane] * terms->may_default;
    const double liquidated = terms->has_lag ? loan.awaiting[lane] : defaulted;
    const double closed_out = liquidated * terms->remaining;
    const double loss = liquidated * terms->lost;

    const double amortized = (performing - defaulted) * terms->amortizing;
    const double unpaid = performing - defaulted - amortized;
    const double wanted = performing * (1 - terms->amortizing) * hazards.prepay[lane];
    const double prepaid = unpaid < wanted ? unpaid : wanted;

    const double in_foreclosure = foreclosed + defaulted - closed_out;
    const double advanced = terms->advance != 0 ? in_foreclosure * terms->amortizing : 0;
    const double earning = terms->advance != 0 ? performing + foreclosed : performing - defaulted;

    loan.awaiting[lane] = defaulted;
    loan.performing[lane] = unpaid - prepaid;
    loan.foreclosed[lane] = in_foreclosure < advanced ? 0 : in_foreclosure - advanced;

    const double principal = amortized + advanced + prepaid + (closed_out - loss);
    out->liquidated[lane] = liquidated;
    out->flows[MBS_BALANCE][lane] = loan.performing[lane] + loan.foreclosed[lane];
    out->flows[MBS_INTEREST][lane] = earning * terms->net;
    out->flows[MBS_SCHEDULED][lane] = amortized + advanced;
    out->flows[MBS_PREPAID][lane] = prepaid;
    out->flows[MBS_DEFAULTED][lane] = defaulted;
    out->flows[MBS_RECOVERED][lane] = closed_out - loss;
    out->flows[MBS_LOSS][lane] = loss;
    out->flows[MBS_PRINCIPAL][lane] = principal;
    out->flows[MBS_CASH][lane] = principal + earning * terms->net;
}

static void pay_month(const month_terms *terms, hazard_rows hazards, loan_rows loan,
                      const flow_rows *out, size_t width) {
    for (size_t lane = 0; lane < width; lane++) {
        pay_lane(terms, hazards, loan, out, lane);
    }
}

static double sum(const double *row, size_t width) {
    double total = 0;
    for (size_t lane = 0; lane < width; lane++) {
        total += row[lane];
    }
    return total;
}

static void discount(const discount_rows *factors, const double *const *rows, size_t count,
                     size_t width, double *sums) {
    for (size_t i = 0; i < count; i++) {
        sums[i] = 0;
        for (size_t lane = 0; rows[i] && lane < width; lane++) {
            const double factor = factors->earlier_weight * factors->earlier[lane] +
                                  factors->later_weight * factors->later[lane];
            sums[i] += factor * rows[i][lane];
        }
    }
}

const cash_kernel cash_kernel_reference = {pay_month, sum, discount};
