/* Cox-Ingersoll-Ross and Dai-Singleton, and markets that keep a model's own curve. */
#include "market/affine_swaption.h"
#include "market_fixtures.h"

#include <math.h>

static const mbs_parameter_value overley[] = {
    {"mean reversion", 0.1}, {"long rate", 0.1}, {"short rate", 0.1}, {"sigma", 0.12}};

/* The rate often reaches zero: 2 kappa theta is an eighth of sigma squared. */
static const mbs_parameter_value near_zero[] = {
    {"mean reversion", 0.05}, {"long rate", 0.01}, {"short rate", 0.005}, {"sigma", 0.09}};

static mbs_market_settings settings_with(const char *model, const mbs_parameter_value *parameters,
                                         size_t count) {
    mbs_market_settings settings = settings_of_2006(model);
    settings.parameters = parameters;
    settings.parameter_count = count;
    return settings;
}

static mbs_market_settings unfitted(mbs_market_settings settings) {
    settings.fit_curve = false;
    return settings;
}

static double own_bond(const mbs_market *market, double years) {
    return mbs_curve_discount(mbs_market_settings_of(market)->curve, years);
}

/* Equation 23 of Cox, Ingersoll and Ross, with Overley's parameters. */
static double cir_bond(double years) {
    const double gamma = sqrt(0.1 * 0.1 + 2 * 0.12 * 0.12);
    const double divisor = (gamma + 0.1) * expm1(gamma * years) + 2 * gamma;
    const double base = 2 * gamma * exp((0.1 + gamma) * years / 2) / divisor;
    return pow(base, 2 * 0.1 * 0.1 / (0.12 * 0.12)) * exp(-0.2 * expm1(gamma * years) / divisor);
}

TEST(cir_bonds_are_those_of_the_closed_form) {
    const mbs_market *market = market_of(unfitted(settings_with("cir", overley, 4)));
    const double terms[] = {1.0 / 12, 2, 10, 30, 100};
    for (size_t i = 0; i < MBS_COUNT(terms); i++) {
        CHECK_NEAR(own_bond(market, terms[i]) / cir_bond(terms[i]), 1, 1e-9);
    }
    CHECK_NEAR(own_bond(market, 10), 0.4077453817656833, 1e-9); /* QuantLib 1.29 */
}

/* With a constant variance the rate is normal, and a bond is exp(-mean + variance / 2) of its
 * integral. A shock that comes t years before maturity moves that integral by the terms below. */
TEST(dai_singleton_bonds_are_normal_when_the_variance_is_constant) {
    const mbs_parameter_value constant[] = {{"eta squared", 0}, {"beta theta", 0}};
    const mbs_market *market = market_of(unfitted(settings_with("dai-singleton", constant, 2)));
    const double step = 1e-3;
    double variance = 0;
    for (size_t i = 0; i < 10000; i++) {
        const double t = ((double)i + 0.5) * step;
        const double by_rate = -expm1(-18 * t) / 18;
        const double by_center = 18 / (18 - 0.228) * (-expm1(-0.228 * t) / 0.228 - by_rate);
        variance += step * 0.000208 * pow(by_center - 3.77 * by_rate, 2);
        variance += step * 0.0158 * pow(by_rate - 0.0886 * by_center, 2);
    }
    CHECK_NEAR(log(own_bond(market, 10)), -0.827 + variance / 2, 1e-8);
}

TEST(an_unfitted_market_has_the_models_curve_and_still_shifts) {
    mbs_market_settings settings = unfitted(settings_with("cir", overley, 4));
    settings.paths = 8;
    settings.mortgage_rate = 0.11;
    settings.mortgage_equation = (mbs_mortgage_equation){.weight_short = 1};
    const mbs_market *shifted = NULL;
    const mbs_market *forward = NULL;
    REQUIRE_OK(mbs_market_shifted(test_arena, market_of(settings), 0.01, &shifted, test_error));
    REQUIRE_OK(mbs_market_forward(test_arena, shifted, &forward, test_error));
    const mbs_paths *paths = paths_on(mbs_best_engine(), shifted, 360, PATHS_MATCHED);
    const mbs_paths *unmatched = paths_on(mbs_best_engine(), shifted, 360, PATHS_UNMATCHED);
    const mbs_paths *single = paths_on(mbs_best_engine(), forward, 360, PATHS_MATCHED);
    CHECK(paths->date.year == 2006);
    CHECK(path_value(paths, MBS_DISCOUNT, 3, 120) == path_value(unmatched, MBS_DISCOUNT, 3, 120));
    CHECK_NEAR(paths->curve_discount[120], cir_bond(10) * exp(-0.1), 1e-9);
    CHECK_NEAR(path_value(single, MBS_DISCOUNT, 0, 120), cir_bond(10) * exp(-0.1), 1e-9);
    const double short_rate = -12 * log(cir_bond(1.0 / 12));
    CHECK_NEAR(paths->unshifted[MBS_SHORT_RATE], short_rate, 1e-9);
    CHECK_NEAR(paths->unshifted[MBS_MORTGAGE_RATE], 0.11, 1e-15);
    CHECK_NEAR(path_value(paths, MBS_MORTGAGE_RATE, 3, 0), 0.12, 1e-12);
    CHECK_NEAR(path_value(paths, MBS_MORTGAGE_RATE, 3, 50) -
                   path_value(paths, MBS_SHORT_RATE, 3, 50),
               0.11 - short_rate, 1e-9);
}

TEST(impossible_affine_markets_get_a_reason) {
    const mbs_market *market = NULL;
    mbs_market_settings settings = unfitted(settings_of_2006("hull-white"));
    CHECK_FAILS(mbs_market_make(test_arena, &settings, &market, test_error),
                "fit curve is FALSE, but the rate model \"hull-white\"");
    settings = settings_with("dai-singleton", &(mbs_parameter_value){"volatility", 0.05}, 1);
    CHECK_FAILS(mbs_market_make(test_arena, &settings, &market, test_error), "run away in year");
}

static double formula_price(const mbs_market *market, size_t expiry, size_t payments) {
    const mbs_market_settings *settings = mbs_market_settings_of(market);
    double values[MBS_MAX_RATE_PARAMETERS];
    REQUIRE_OK(rate_model_parameters(settings, values, test_error));
    swaption_terms terms = {.expiry = expiry, .payments = payments};
    swaption_batch batch = {.engine = mbs_best_engine(),
                            .parameters = values,
                            .swaptions = &terms,
                            .count = 1,
                            .last_month = swap_payment_month(&terms, payments - 1)};
    REQUIRE_OK(curve_by_month(test_arena, settings->curve, settings->shift, batch.last_month,
                              &batch.curve, test_error));
    const double *log_discount = batch.curve.log_discount;
    for (size_t i = 0; i < payments; i++) {
        terms.annuity += exp(log_discount[swap_payment_month(&terms, i)]) / 2;
    }
    terms.strike =
        (exp(log_discount[expiry]) - exp(log_discount[batch.last_month])) / terms.annuity;
    double price = NAN;
    REQUIRE_OK(settings->model->methods->price_swaptions(test_arena, &batch, &price, test_error));
    return price;
}

/* On a curve of zero rates the strike is zero, so a swaption is an option on one bond, whose yield
 * the paths hold. At the money it is worth half a straddle. The tolerances are three times the
 * largest deviation across seeds. */
static void check_simulation(mbs_market_settings settings, size_t expiry) {
    settings.curve = flat_curve(MBS_ZERO, 0);
    settings.paths = 8192;
    const mbs_market *market = market_of(settings);
    const mbs_paths *paths = paths_on(mbs_best_engine(), market, 360, PATHS_UNMATCHED);
    const struct {
        mbs_series yield;
        size_t payments;
    } swaps[] = {{MBS_RATE_2Y, 4}, {MBS_RATE_10Y, 20}};
    for (size_t i = 0; i < MBS_COUNT(swaps); i++) {
        double mean_bond = 0;
        double straddle = 0;
        for (size_t path = 0; path < paths->count; path++) {
            const double weight = path_value(paths, MBS_DISCOUNT, path, expiry) / 8192;
            const double yield = path_value(paths, swaps[i].yield, path, expiry);
            const double bond = pow(1 + yield / 2, -(double)swaps[i].payments);
            mean_bond += weight * bond;
            straddle += weight * fabs(1 - bond);
        }
        CHECK_NEAR(mean_bond, 1, 2e-3);
        CHECK_NEAR(straddle / 2 / formula_price(market, expiry, swaps[i].payments), 1, 0.02);
    }
    mbs_arena_free(test_arena);
}

TEST(simulated_affine_bonds_and_swaptions_agree_with_the_formulas) {
    const size_t expiries[] = {12, 120};
    for (size_t i = 0; i < MBS_COUNT(expiries); i++) {
        check_simulation(settings_of_2006("cir"), expiries[i]);
        check_simulation(settings_with("cir", overley, 4), expiries[i]);
        check_simulation(settings_with("cir", near_zero, 4), expiries[i]);
        check_simulation(settings_of_2006("dai-singleton"), expiries[i]);
    }
}

/* Just below a sigma of 0.002 the exact formula gives way to the Fourier inversion. */
TEST(the_two_swaption_methods_agree_on_a_swap_with_coupons) {
    const double rates[] = {-0.01, 0.06};
    for (size_t i = 0; i < MBS_COUNT(rates); i++) {
        mbs_parameter_value sigma = {"sigma", 0.002000001};
        mbs_market_settings settings = settings_with("cir", &sigma, 1);
        settings.curve = flat_curve(MBS_ZERO, rates[i]);
        const double exact = formula_price(market_of(settings), 60, 20);
        sigma.value = 0.001999999;
        CHECK_NEAR(formula_price(market_of(settings), 60, 20) / exact, 1, 1e-4);
    }
}

TEST(affine_swaptions_grow_with_volatility_from_nothing) {
    const char *const models[] = {"cir", "dai-singleton"};
    for (size_t i = 0; i < MBS_COUNT(models); i++) {
        mbs_parameter_value volatility = {"volatility", 0};
        const mbs_market_settings settings = settings_with(models[i], &volatility, 1);
        CHECK_NEAR(formula_price(market_of(settings), 12, 10), 0, 1e-12);
        volatility.value = 0.001;
        const double price = formula_price(market_of(settings), 12, 10);
        volatility.value = 0.002;
        CHECK_NEAR(formula_price(market_of(settings), 12, 10) / price, 2, 0.005);
    }
}
