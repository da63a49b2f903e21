#include "market_fixtures.h"

#include <math.h>

static double par_yield(const mbs_curve *curve, int half_years) {
    double annuity = 0;
    for (int period = 1; period <= half_years; period++) {
        annuity += mbs_curve_discount(curve, period / 2.0) / 2;
    }
    return (1 - mbs_curve_discount(curve, half_years / 2.0)) / annuity;
}

TEST(the_2006_curve_has_its_independently_computed_discount_factors) {
    const mbs_curve *curve = curve_of_2006();
    CHECK(mbs_curve_discount(curve, 0) == 1);
    CHECK_NEAR(mbs_curve_discount(curve, 1), 0.95135144, 5e-9);
    CHECK_NEAR(mbs_curve_discount(curve, 5), 0.78005314, 5e-9);
    CHECK_NEAR(mbs_curve_discount(curve, 10), 0.60287861, 5e-9);
    CHECK_NEAR(mbs_curve_discount(curve, 30), 0.21794014, 5e-9);
}

TEST(par_yields_are_linear_between_quotes_and_flat_outside) {
    const mbs_curve *curve =
        curve_of(MBS_PAR, (mbs_tenor_values){(double[]){2, 10.2}, (double[]){-0.005, 0.036}, 2});
    CHECK_NEAR(par_yield(curve, 1), -0.005, 1e-14);
    CHECK_NEAR(par_yield(curve, 4), -0.005, 1e-14);
    CHECK_NEAR(par_yield(curve, 12), 0.015, 1e-14);
    CHECK_NEAR(par_yield(curve, 21), 0.036, 1e-14);
    CHECK_NEAR(par_yield(curve, 160), 0.036, 1e-14);
}

TEST(discount_factors_are_log_linear_between_half_years) {
    const mbs_curve *curve = curve_of_2006();
    CHECK_NEAR(mbs_curve_discount(curve, 0.25), 1 / sqrt(1.0253), 1e-15);
    CHECK_NEAR(mbs_curve_discount(curve, 12.25),
               sqrt(mbs_curve_discount(curve, 12) * mbs_curve_discount(curve, 12.5)), 1e-15);
}

TEST(one_rate_makes_a_flat_curve) {
    const double rates[] = {-0.01, 0, 0.05, 0.5};
    const double years[] = {0.1, 7.3, 75};
    for (size_t i = 0; i < MBS_COUNT(rates); i++) {
        const mbs_curve *par = flat_curve(MBS_PAR, rates[i]);
        const mbs_curve *zero = flat_curve(MBS_ZERO, rates[i]);
        for (size_t j = 0; j < MBS_COUNT(years); j++) {
            CHECK_NEAR(mbs_curve_discount(par, years[j]) * pow(1 + rates[i] / 2, 2 * years[j]), 1,
                       1e-13);
            CHECK_NEAR(mbs_curve_discount(zero, years[j]) * exp(rates[i] * years[j]), 1, 1e-13);
        }
    }
}

TEST(zero_rates_are_kept_and_flat_outside_their_quotes) {
    const mbs_curve *curve =
        curve_of(MBS_ZERO, (mbs_tenor_values){(double[]){1, 5}, (double[]){0.02, 0.04}, 2});
    CHECK_NEAR(mbs_curve_discount(curve, 0.5), exp(-0.01), 1e-15);
    CHECK_NEAR(mbs_curve_discount(curve, 3), exp(-0.11), 1e-15);
    CHECK_NEAR(mbs_curve_discount(curve, 5), exp(-0.2), 1e-15);
    CHECK_NEAR(mbs_curve_discount(curve, 70), exp(-2.8), 1e-15);
}

static mbs_status make_two_points(double first_years, double last_years, double last_rate,
                                  mbs_date date) {
    const mbs_curve *curve = NULL;
    const mbs_tenor_values quotes = {(double[]){first_years, last_years},
                                     (double[]){0.01, last_rate}, 2};
    return mbs_curve_make(test_arena, MBS_PAR, quotes, date, &curve, test_error);
}

TEST(bad_quotes_are_refused_with_a_remedy) {
    const mbs_date none = {0};
    CHECK_FAILS(make_two_points(1, 10, 6.5, none), "10-year rate is 6.5, which means 650%");
    CHECK_FAILS(make_two_points(1, 10, NAN, none), "give a rate from -10% to 50%");
    CHECK_FAILS(make_two_points(1, 360, 0.05, none), "give tenors in years");
    CHECK_FAILS(make_two_points(-1, 10, 0.05, none), "tenor of -1");
    CHECK_FAILS(make_two_points(10, 10, 0.05, none), "list each tenor once");
    CHECK_FAILS(make_two_points(29, 30, 0.2, none), "no positive discount factor");
    CHECK_FAILS(make_two_points(1, 10, 0.05, (mbs_date){2025, 2, 30}), "2025-02-30");
    const mbs_curve *curve = NULL;
    CHECK_FAILS(
        mbs_curve_make(test_arena, MBS_PAR, (mbs_tenor_values){0}, none, &curve, test_error),
        "no quotes");
}
