/* A payer swaption is a put, struck at par, on the swap's fixed leg with its principal. With one
 * normal factor it has Jamshidian's (1989) closed form. With two, we turn the axes so that the
 * first carries all of the leg's first-order risk. The closed form applies along that axis, and
 * what remains across it is so nearly constant that five Gauss-Hermite points integrate it. */
#include "market/gaussian.h"
#include "numerics/roots.h"

#include <math.h>

#define SQRT_HALF 0.7071067811865476
#define TAIL_DEVIATIONS 8.0
#define NEWTON_TOLERANCE 1e-7 /* the price is stationary at the root, so its error is far less */

enum { NEWTON_STEPS = 8, SCAN_CELLS = 48 };

/* Given a standard normal z, the leg is worth the sum of mean x exp(-loading z - loading^2 / 2).
 * Rows are zero after the last payment. */
typedef struct {
    ROW_ALIGNED double mean[MOST_SWAP_PAYMENTS];
    ROW_ALIGNED double loading[MOST_SWAP_PAYMENTS];
    ROW_ALIGNED double at_zero[MOST_SWAP_PAYMENTS]; /* each payment's value at z = 0 */
    ROW_ALIGNED double fall[MOST_SWAP_PAYMENTS];    /* that times its loading */
    size_t payments;
    double lowest_loading, highest_loading;
    const rate_kernel *kernel;
} fixed_leg;

_Static_assert(MOST_SWAP_PAYMENTS % ROW_STEP == 0, "payments fill whole rows");

static double upper_tail(double z) {
    return erfc(z * SQRT_HALF) / 2;
}

/* Also gives how fast the leg's value falls with z. */
static double premium_and_fall(const fixed_leg *leg, double z, double *fall) {
    const size_t width = row_width(leg->payments);
    ROW_ALIGNED double growth[MOST_SWAP_PAYMENTS];
    leg->kernel->exponential(growth, -z, leg->loading, width);
    *fall = leg->kernel->dot(leg->fall, growth, width);
    return leg->kernel->dot(leg->at_zero, growth, width) - 1;
}

static double premium_over_par(double z, void *leg) {
    double fall = 0;
    return premium_and_fall(leg, z, &fall);
}

/* The expected value of par less the leg, over the outcomes above z. */
static double payoff_above(const fixed_leg *leg, double z) {
    double payoff = upper_tail(z);
    for (size_t i = 0; i < leg->payments; i++) {
        payoff -= leg->mean[i] * upper_tail(z + leg->loading[i]);
    }
    return payoff;
}

static bool find_par_quickly(const fixed_leg *leg, double *z) {
    *z = 0;
    for (int i = 0; i < NEWTON_STEPS && fabs(*z) < TAIL_DEVIATIONS; i++) {
        double fall = 0;
        const double premium = premium_and_fall(leg, *z, &fall);
        if (!(fall > 0)) {
            return false;
        }
        *z += premium / fall;
        if (fabs(premium / fall) < NEWTON_TOLERANCE) {
            return true;
        }
    }
    return false;
}

/* When payments move in opposite directions, the leg can cross par more than once. */
static double put_by_scanning(fixed_leg *leg) {
    const double start = -TAIL_DEVIATIONS - leg->highest_loading;
    const double cell = (TAIL_DEVIATIONS - leg->lowest_loading - start) / SCAN_CELLS;
    bool is_exercised = premium_over_par(start, leg) < 0;
    double value = is_exercised ? payoff_above(leg, start) : 0;
    for (int i = 1; i <= SCAN_CELLS; i++) {
        const double end = start + i * cell;
        if ((premium_over_par(end, leg) < 0) != is_exercised) {
            double crossing = end;
            find_root((root_function){premium_over_par, leg}, end - cell, end, &crossing);
            is_exercised = !is_exercised;
            value += (is_exercised ? 1 : -1) * payoff_above(leg, crossing);
        }
    }
    return value;
}

static double put_value(fixed_leg *leg, const double *convexity) {
    for (size_t i = 0; i < leg->payments; i++) {
        leg->at_zero[i] = leg->mean[i] * convexity[i];
        leg->fall[i] = leg->at_zero[i] * leg->loading[i];
    }
    double z = 0;
    const bool crosses_once = leg->lowest_loading >= 0 && find_par_quickly(leg, &z);
    return crosses_once ? payoff_above(leg, z) : put_by_scanning(leg);
}

/* Sets the leg's loadings along the axis of its risk, and gives those across it. */
static void turn_axes(fixed_leg *leg, covariance_root root, const factor_vector *exposures,
                      double *across) {
    factor_vector total = {{0}};
    for (size_t i = 0; i < leg->payments; i++) {
        total.at[0] += leg->mean[i] * exposures[i].at[0];
        total.at[1] += leg->mean[i] * exposures[i].at[1];
    }
    const factor_vector risk = gaussian_loading(root, total);
    const double length = hypot(risk.at[0], risk.at[1]);
    const double cosine = length > 0 ? risk.at[0] / length : 1;
    const double sine = length > 0 ? risk.at[1] / length : 0;
    for (size_t i = 0; i < leg->payments; i++) {
        const factor_vector loading = gaussian_loading(root, exposures[i]);
        leg->loading[i] = cosine * loading.at[0] + sine * loading.at[1];
        across[i] = cosine * loading.at[1] - sine * loading.at[0];
        leg->lowest_loading = fmin(leg->lowest_loading, leg->loading[i]);
        leg->highest_loading = fmax(leg->highest_loading, leg->loading[i]);
    }
}

/* exp(-loading z - loading^2 / 2) for each payment. */
static void growth_at(const fixed_leg *leg, const double *loadings, double z, double *growth) {
    const size_t width = row_width(leg->payments);
    for (size_t i = 0; i < width; i++) {
        growth[i] = loadings[i] * (z + loadings[i] / 2);
    }
    leg->kernel->exponential(growth, -1, growth, width);
}

static double integrate_across(const fixed_leg *leg, const double *across,
                               const double *convexity) {
    static const struct {
        double z, weight;
    } points[] = {
        {-2.8569700138728056, 0.011257411327720689},
        {-1.3556261799742659, 0.22207592200561264},
        {0, 8.0 / 15},
        {1.3556261799742659, 0.22207592200561264},
        {2.8569700138728056, 0.011257411327720689},
    };
    fixed_leg given = *leg;
    double value = 0;
    for (size_t point = 0; point < MBS_COUNT(points); point++) {
        growth_at(leg, across, points[point].z, given.mean);
        for (size_t i = 0; i < leg->payments; i++) {
            given.mean[i] *= leg->mean[i];
        }
        value += points[point].weight * put_value(&given, convexity);
    }
    return value;
}

static double price(const gaussian_model *model, const swaption_batch *batch,
                    const factor_vector *exposures, const swaption_terms *swaption) {
    const double *log_discount = batch->curve.log_discount;
    fixed_leg leg = {.payments = swaption->payments,
                     .kernel = rate_kernel_for(batch->engine.kernel)};
    for (size_t i = 0; i < leg.payments; i++) {
        leg.mean[i] = swap_payment(swaption, i) * swap_forward_bond(batch->curve, swaption, i);
    }
    const covariance_root root = gaussian_covariance_root(model, (double)swaption->expiry * MONTH);
    double across[MOST_SWAP_PAYMENTS] = {0};
    turn_axes(&leg, root, exposures, across);
    ROW_ALIGNED double convexity[MOST_SWAP_PAYMENTS];
    growth_at(&leg, leg.loading, 0, convexity);
    const double at_expiry =
        model->factors > 1 ? integrate_across(&leg, across, convexity) : put_value(&leg, convexity);
    return exp(log_discount[swaption->expiry]) * at_expiry;
}

mbs_status gaussian_price_swaptions(mbs_arena *scratch, gaussian_model model,
                                    const swaption_batch *batch, double *prices, mbs_error *error) {
    const size_t most_payments = batch->last_month / SWAP_PERIOD_MONTHS;
    factor_vector *exposures = mbs_alloc(scratch, most_payments, sizeof *exposures);
    if (!exposures) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < most_payments; i++) {
        exposures[i] = gaussian_exposure(&model, (double)((i + 1) * SWAP_PERIOD_MONTHS) * MONTH);
    }
    for (size_t i = 0; i < batch->count; i++) {
        prices[i] = price(&model, batch, exposures, &batch->swaptions[i]);
    }
    return MBS_OK;
}
