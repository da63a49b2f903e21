/* The premium regression, and Tables 5 and 6 of Dunsky and Ho (2006). */
#include "core/loan_fixtures.h"
#include "support/simulated_tape.h"

#include "numerics/linear_fit.h"
#include "numerics/roots.h"

#include <paydown/guarantee_fit.h>

#include <math.h>

TEST(a_line_through_four_points_is_the_one_worked_by_hand) {
    double regressors[] = {1, 1, 1, 1, 1, 2, 3, 4};
    double responses[] = {6, 5, 7, 10};
    linear_fit fit;
    REQUIRE(fit_linear((linear_problem){4, 2, regressors, responses}, &fit) == 2);
    CHECK_NEAR(fit.coefficients[0], 3.5, 1e-13);
    CHECK_NEAR(fit.coefficients[1], 1.4, 1e-13);
    CHECK_NEAR(fit.residual_variance, 4.2 / 2, 1e-13);
    CHECK_NEAR(fit.standard_errors[0], sqrt(2.1 * 30 / 20), 1e-13);
    CHECK_NEAR(fit.standard_errors[1], sqrt(2.1 / 5), 1e-13);
}

enum { FEW = 12 };

static mbs_status fit_few(const mbs_loan *loans, size_t with_premium, mbs_guarantee_fit *fit) {
    mbs_loan_result results[FEW] = {0};
    for (size_t i = 0; i < with_premium; i++) {
        const mbs_loan *loan = &loans[i];
        results[i].premium =
            1e-4 * exp(20) * sqrt(loan->ltv / mbs_original_size(loan)) / (loan->fico * loan->fico);
    }
    return mbs_fit_guarantee(&(mbs_loan_list){.loans = loans, .count = FEW}, results, fit,
                             test_error);
}

TEST(a_power_law_is_recovered_from_the_loans_that_have_a_premium) {
    const double powers[] = {20, -0.5, -2, 0.5};
    mbs_guarantee_fit fit;
    REQUIRE_OK(fit_few(simulated_loans(test_arena, FEW, 100), 9, &fit));
    for (size_t term = 0; term < MBS_FIT_TERM_COUNT; term++) {
        CHECK_NEAR(fit.coefficients[term], powers[term], 1e-10);
    }
    CHECK_NEAR(fit.adjusted_r2, 1, 1e-12);
    CHECK(fit.loans == 9 && fit.left_out == 3);
}

TEST(a_regression_that_cannot_be_run_says_why) {
    mbs_loan *loans = simulated_loans(test_arena, FEW, 0);
    mbs_guarantee_fit fit;
    CHECK_FAILS(fit_few(loans, 4, &fit), "4 of the 12 loans have a positive premium");
    for (size_t i = 0; i < FEW; i++) {
        loans[i].ltv = loans[i].fico / 1000;
    }
    CHECK_FAILS(fit_few(loans, FEW, &fit), "ltv moves in step with loan size and fico");
    for (size_t i = 0; i < FEW; i++) {
        loans[i].fico = 720;
    }
    CHECK_FAILS(fit_few(loans, FEW, &fit), "fico is 720 for all 12 loans");
}

/* ---- A simulated pool with the means and deviations of the paper's Table 3 ---- */

enum { POOL = 240, PAIRINGS = 6 };

static double excess_probability(double x, void *probability) {
    return erfc(-x / M_SQRT2) / 2 - *(double *)probability;
}

static double normal_at(double probability) {
    double x = 0;
    REQUIRE(find_root((root_function){excess_probability, &probability}, -6, 6, &x));
    return x;
}

static double size_at(double probability) {
    return exp(sqrt(log1p(pow(228665.0 / 311878, 2))) * normal_at(probability));
}

static double ltv_at(double probability) {
    const double shares[] = {0, 0.05, 0.15, 0.3, 0.45, 0.85, 0.95, 1};
    const double ltvs[] = {25, 45, 60, 71, 78, 80, 90, 100};
    size_t i = 0;
    while (i + 2 < MBS_COUNT(shares) && probability > shares[i + 1]) {
        i++;
    }
    return ltvs[i] +
           (ltvs[i + 1] - ltvs[i]) * (probability - shares[i]) / (shares[i + 1] - shares[i]);
}

/* Evenly spaced quantiles, shuffled and rescaled. */
static void draw(double (*quantile)(double), double mean, double deviation, unsigned short *seed,
                 double *values) {
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < POOL; i++) {
        const double value = quantile(((double)i + 0.5) / POOL);
        const size_t place = (size_t)(erand48(seed) * (double)(i + 1));
        values[i] = values[place];
        values[place] = value;
        sum += value;
        squares += value * value;
    }
    const double scale = deviation / sqrt((squares - sum * sum / POOL) / (POOL - 1));
    for (size_t i = 0; i < POOL; i++) {
        values[i] = mean + scale * (values[i] - sum / POOL);
    }
}

static const mbs_tape *papers_pool(int pairing) {
    unsigned short seed[3] = {2006, 6, (unsigned short)pairing};
    double sizes[POOL] = {0};
    double ficos[POOL] = {0};
    double ltvs[POOL] = {0};
    draw(size_at, 311878, 228665, seed, sizes);
    draw(normal_at, 715.621, 44.5498, seed, ficos);
    draw(ltv_at, 0.739163, 0.128826, seed, ltvs);
    mbs_loan *loans = mbs_alloc(test_arena, POOL, sizeof *loans);
    REQUIRE(loans);
    for (size_t i = 0; i < POOL; i++) {
        loans[i] = mbs_loan_make(sizes[i], 0.06285, 360);
        loans[i].fico = ficos[i];
        loans[i].ltv = ltvs[i];
    }
    const mbs_tape *tape = NULL;
    REQUIRE_OK(mbs_tape_make(test_arena, (mbs_loan_list){.loans = loans, .count = POOL}, &tape,
                             test_error));
    return tape;
}

typedef struct {
    double premium, coefficients[MBS_FIT_TERM_COUNT];
} pool_figures;

/* One pairing's mean premium strays by up to 1 bp, so several are averaged. */
static pool_figures figures_at(double recovery, const mbs_paths *paths) {
    pool_figures mean = {0};
    for (int pairing = 1; pairing <= PAIRINGS; pairing++) {
        const mbs_loan_request request = {papers_pool(pairing), behavior("dunsky-ho"), 0, 100,
                                          recovery};
        const mbs_loan_result *results = NULL;
        mbs_guarantee_fit fit;
        REQUIRE_OK(
            mbs_value_loans(test_arena, mbs_best_engine(), &request, paths, &results, test_error));
        REQUIRE_OK(mbs_fit_guarantee(&request.tape->list, results, &fit, test_error));
        for (size_t loan = 0; loan < POOL; loan++) {
            mean.premium += 1e4 * results[loan].premium / POOL / PAIRINGS;
        }
        for (size_t term = 0; term < MBS_FIT_TERM_COUNT; term++) {
            mean.coefficients[term] += fit.coefficients[term] / PAIRINGS;
        }
    }
    return mean;
}

TEST(the_pools_premiums_are_those_of_tables_5_and_6) {
    const double premiums[] = {38.1, 28.5, 18.9, 9.4};
    const mbs_paths *paths = paths_of(settings_of_2006("ho-lee-2f"), 360);
    for (size_t i = 0; i < MBS_COUNT(premiums); i++) {
        const pool_figures ours = figures_at(0.8 + 0.05 * (double)i, paths);
        CHECK_NEAR(ours.premium, premiums[i], 2);
        CHECK_NEAR(ours.coefficients[MBS_FIT_LOAN_SIZE], -0.446, 0.03);
        CHECK_NEAR(ours.coefficients[MBS_FIT_FICO], -11.89, 0.3);
        CHECK_NEAR(ours.coefficients[MBS_FIT_LTV], 0.47, 0.07);
    }
}
