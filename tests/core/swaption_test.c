/* Each model's swaption formula, against slower and plainer ways to the same price. */
#include "market/lattice.h"
#include "market/swaption.h"
#include "swaption_fixtures.h"

#include <math.h>

#define TWO_PI 6.283185307179586

static swaption_batch batch_of(const mbs_market *market, double expiry, double tenor) {
    swaption_batch batch;
    REQUIRE_OK(swaption_batch_make(test_arena, mbs_best_engine(), market,
                                   &(mbs_swaption){.expiry = expiry, .tenor = tenor}, 1, &batch,
                                   test_error));
    return batch;
}

static double normal_volatility(const swaption_terms *terms, double price) {
    return price / terms->annuity * sqrt(TWO_PI * 12 / (double)terms->expiry);
}

/* A swap of one period is a bond option, which has a textbook formula. */
TEST(hull_white_prices_a_caplet_as_the_textbook_does) {
    const mbs_market *market = market_on(flat_curve(MBS_ZERO, 0.05), "hull-white");
    const double deviation = 0.01 * (1 - exp(-0.015)) / 0.03 * sqrt((1 - exp(-0.3)) / 0.06);
    const double price = exp(-0.25) * erf(deviation / sqrt(8));
    CHECK_NEAR(volatility_of(market, MBS_NORMAL, 5, 0.5),
               price / (exp(-0.275) / 2) * sqrt(TWO_PI / 5), 1e-12);
}

static double decay(double rate, double years) {
    return rate == 0 ? years : (1 - exp(-rate * years)) / rate;
}

/* The payoff summed over a grid of two independent normals. The grid is slanted, so that the
 * payoff's kink does not run along it. */
static double g2_by_grid(const swaption_batch *batch) {
    enum { REACH = 120 };
    const double step = 0.06;
    const swaption_terms *terms = batch->swaptions;
    const double *given = batch->parameters;
    const double years = (double)terms->expiry / 12;
    const double first = given[1] * sqrt(decay(2 * given[0], years));
    const double second = given[1] * given[3] * sqrt(decay(2 * given[2], years));
    const double cross =
        given[4] * given[1] * given[1] * given[3] * decay(given[0] + given[2], years) / first;
    double on_u[MOST_SWAP_PAYMENTS];
    double on_v[MOST_SWAP_PAYMENTS];
    double at_zero[MOST_SWAP_PAYMENTS];
    for (size_t k = 0; k < terms->payments; k++) {
        const double term = (double)(k + 1) / 2;
        on_u[k] = first * decay(given[0], term) + cross * decay(given[2], term);
        on_v[k] = sqrt(second * second - cross * cross) * decay(given[2], term);
        at_zero[k] = swap_payment(terms, k) * swap_forward_bond(batch->curve, terms, k) *
                     exp(-(on_u[k] * on_u[k] + on_v[k] * on_v[k]) / 2);
    }
    double sum = 0;
    for (int i = -REACH; i <= REACH; i++) {
        for (int j = -REACH; j <= REACH; j++) {
            const double u = step * (i + fmod(0.6180339887 * j, 1));
            const double v = step * j;
            double payoff = 1;
            for (size_t k = 0; k < terms->payments; k++) {
                payoff -= at_zero[k] * exp(-on_u[k] * u - on_v[k] * v);
            }
            sum += fmax(payoff, 0) * exp(-(u * u + v * v) / 2);
        }
    }
    return exp(batch->curve.log_discount[terms->expiry]) * sum * step * step / TWO_PI;
}

TEST(g2_swaptions_equal_a_sum_over_both_factors) {
    static const struct {
        double rate, expiry, tenor, parameters[5];
    } cases[] = {
        {0.05, 5, 10, {0.03, 0.01, 0.5, 1, -0.5}}, {0.05, 0.25, 2, {0, 0.01, 10, 4, -1}},
        {0.04, 30, 30, {0, 0.015, 0.1, 1, 0.5}},   {-0.02, 10, 10, {0.03, 0.01, 0.5, 1, -0.5}},
        {0, 2, 5, {0.5, 0.01, 0, 1, 0}},           {0.08, 1, 10, {0.01, 0.01, 0.5, 3, -1}},
        {0.08, 1, 10, {0.01, 0.01, 0.5, 4.1, -1}}, {0.05, 10, 20, {0.05, 0.04, 0.1, 1.2, -0.99}},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        const mbs_market *market = market_set_to(
            market_on(flat_curve(MBS_ZERO, cases[i].rate), "g2"), cases[i].parameters);
        const swaption_batch batch = batch_of(market, cases[i].expiry, cases[i].tenor);
        CHECK_NEAR(volatility_of(market, MBS_NORMAL, cases[i].expiry, cases[i].tenor),
                   normal_volatility(batch.swaptions, g2_by_grid(&batch)), 0.01 * ONE_BP);
    }
}

TEST(g2_with_factors_that_act_as_one_is_hull_white) {
    const mbs_market *g2 = market_on(curve_of_2006(), "g2");
    const double expected =
        volatility_of(market_on(curve_of_2006(), "hull-white"), MBS_NORMAL, 7, 20);
    const double alike[][5] = {
        {0.03, 0.01, 0.5, 0, 0.3}, {0.03, 0.005, 0.03, 1, 1}, {0.03, 0.006, 0.03, 4.0 / 3, 0}};
    for (size_t i = 0; i < MBS_COUNT(alike); i++) {
        CHECK_NEAR(volatility_of(market_set_to(g2, alike[i]), MBS_NORMAL, 7, 20), expected, 1e-10);
    }
    const double opposed[] = {0.03, 0.01, 0.03, 1, -1};
    CHECK_NEAR(volatility_of(market_set_to(g2, opposed), MBS_NORMAL, 7, 20), 0, 1e-9);
}

typedef struct {
    double state_prices[LATTICE_ROW];
    double bonds[MOST_SWAP_PAYMENTS][LATTICE_ROW];
} whole_factor;

/* Every node of one factor at expiry, with no band. */
static const whole_factor *whole_factor_of(const swaption_batch *batch, const double *shape) {
    const swaption_terms *terms = batch->swaptions;
    const double scale = batch->parameters[0] / 0.01;
    const lattice_volatility volatility = {scale * shape[0], scale * shape[1], shape[2],
                                           scale * shape[3], batch->parameters[1]};
    whole_factor *factor = mbs_alloc(test_arena, 1, sizeof *factor);
    double(*month_bonds)[LATTICE_ROW] =
        mbs_alloc(test_arena, batch->last_month, sizeof *month_bonds);
    REQUIRE(factor && month_bonds);
    lattice_frontier nodes = {.state_prices = {1}};
    ROW_ALIGNED double rates[LATTICE_ROW];
    for (size_t month = 0; month < batch->last_month; month++) {
        for (size_t node = 0; month == terms->expiry && node <= month; node++) {
            factor->state_prices[node] = nodes.state_prices[node];
        }
        lattice_grow(&nodes, rate_kernel_for(MBS_REFERENCE), volatility, batch->curve,
                     month_bonds[month], rates);
    }
    for (size_t k = 0; k < terms->payments; k++) {
        double *bond = factor->bonds[k];
        for (size_t node = 0; node < LATTICE_ROW; node++) {
            bond[node] = 1;
        }
        for (size_t month = swap_payment_month(terms, k); month-- > terms->expiry;) {
            for (size_t node = 0; node <= month; node++) {
                bond[node] = month_bonds[month][node] * (bond[node] + bond[node + 1]) / 2;
            }
        }
    }
    return factor;
}

static double ho_lee_by_pairs(const swaption_batch *batch) {
    const swaption_terms *terms = batch->swaptions;
    const whole_factor *first = whole_factor_of(batch, batch->parameters + 2);
    const whole_factor *second = whole_factor_of(batch, batch->parameters + 6);
    double weights[MOST_SWAP_PAYMENTS];
    for (size_t k = 0; k < terms->payments; k++) {
        weights[k] = swap_payment(terms, k) / swap_forward_bond(batch->curve, terms, k);
    }
    double sum = 0;
    for (size_t i = 0; i <= terms->expiry; i++) {
        for (size_t j = 0; j <= terms->expiry; j++) {
            double payoff = 1;
            for (size_t k = 0; k < terms->payments; k++) {
                payoff -= weights[k] * first->bonds[k][i] * second->bonds[k][j];
            }
            sum += first->state_prices[i] * second->state_prices[j] * fmax(payoff, 0);
        }
    }
    return sum / exp(batch->curve.log_discount[terms->expiry]);
}

TEST(ho_lee_swaptions_equal_a_sum_over_every_pair_of_nodes) {
    const double parameters[][10] = {{0.01, 0.09, 0.04, 0, 0.1, 0.11, 0.08, 0, 0.3, 0.02},
                                     {0.04, 0.03, 0.04, 0.02, 0.1, 0.3, 0.08, 0, 0.3, 0.2}};
    for (size_t i = 0; i < MBS_COUNT(parameters); i++) {
        const mbs_market *market =
            market_set_to(market_on(curve_of_2006(), "ho-lee-2f"), parameters[i]);
        mbs_swaption swaptions[] = {
            {1.0 / 12, 0.5, 0}, {0.75, 7, 0}, {10, 2, 0}, {10, 10, 0}, {30, 30, 0}};
        quote_from(market, MBS_NORMAL, swaptions, MBS_COUNT(swaptions));
        for (size_t j = 0; j < MBS_COUNT(swaptions); j++) {
            const swaption_batch batch = batch_of(market, swaptions[j].expiry, swaptions[j].tenor);
            CHECK_NEAR(swaptions[j].volatility,
                       normal_volatility(batch.swaptions, ho_lee_by_pairs(&batch)), 1e-3 * ONE_BP);
        }
    }
}

/* Half a straddle, whose swap is discounted along each path. The zero yield of the swap's term
 * decides which side is exercised; a small error in that choice costs only its square. */
static double simulated_price(const mbs_paths *paths, const swaption_terms *terms,
                              mbs_series yield) {
    const size_t end = swap_payment_month(terms, terms->payments - 1);
    const double growth = paths->curve_discount[terms->expiry] / paths->curve_discount[end];
    const double forward = 2 * (pow(growth, 1 / (double)terms->payments) - 1);
    double sum = 0;
    for (size_t path = 0; path < paths->count; path++) {
        double swap = path_value(paths, MBS_DISCOUNT, path, terms->expiry);
        for (size_t k = 0; k < terms->payments; k++) {
            swap -= swap_payment(terms, k) *
                    path_value(paths, MBS_DISCOUNT, path, swap_payment_month(terms, k));
        }
        sum += path_value(paths, yield, path, terms->expiry) > forward ? swap : -swap;
    }
    return sum / 2 / (double)paths->count;
}

TEST(every_model_simulates_its_own_bonds_and_swaptions_before_matching) {
    static const struct {
        double expiry, tenor;
        mbs_series yield;
    } cases[] = {{2, 2, MBS_RATE_2Y}, {10, 2, MBS_RATE_2Y}, {10, 10, MBS_RATE_10Y}};
    for (size_t m = 0; mbs_rate_model_at(m); m++) {
        mbs_market_settings settings = settings_of_2006(mbs_rate_model_at(m)->name);
        settings.paths = 8192;
        const mbs_market *market = market_of(settings);
        const mbs_paths *paths = paths_on(mbs_best_engine(), market, 360, PATHS_UNMATCHED);
        for (size_t row = 60; row <= 240; row += 60) {
            double sum = 0;
            for (size_t path = 0; path < paths->count; path++) {
                sum += path_value(paths, MBS_DISCOUNT, path, row);
            }
            CHECK_NEAR(sum / (double)paths->count / paths->curve_discount[row], 1, 1e-3);
        }
        for (size_t i = 0; i < MBS_COUNT(cases); i++) {
            const swaption_terms *terms =
                batch_of(market, cases[i].expiry, cases[i].tenor).swaptions;
            const double formula =
                volatility_of(market, MBS_NORMAL, cases[i].expiry, cases[i].tenor);
            CHECK_NEAR(normal_volatility(terms, simulated_price(paths, terms, cases[i].yield)),
                       formula, 0.015 * formula + 1e-12);
        }
        mbs_arena_free(test_arena);
    }
}

TEST(no_volatility_gives_worthless_swaptions) {
    CHECK(volatility_of(market_on(curve_of_2006(), "none"), MBS_BLACK, 5, 5) == 0);
    const char *const models[] = {"hull-white", "g2", "ho-lee-2f"};
    for (size_t m = 0; m < MBS_COUNT(models); m++) {
        mbs_market_settings settings = settings_of_2006(models[m]);
        settings.parameters = &(mbs_parameter_value){"volatility", 0};
        settings.parameter_count = 1;
        CHECK(volatility_of(market_of(settings), MBS_NORMAL, 20, 30) == 0);
    }
}

TEST(a_black_volatility_gives_the_same_price_as_the_normal_one) {
    const mbs_market *market = market_on(flat_curve(MBS_PAR, 0.04), "hull-white");
    const double half_deviation = volatility_of(market, MBS_BLACK, 9, 5) * 3 / 2;
    const double above = erfc(-half_deviation / sqrt(2)) / 2;
    CHECK_NEAR(0.04 * (2 * above - 1), volatility_of(market, MBS_NORMAL, 9, 5) * 3 / sqrt(TWO_PI),
               1e-13);
}

TEST(a_swaption_sees_the_shifted_curve) {
    const mbs_market *shifted = NULL;
    REQUIRE_OK(mbs_market_shifted(test_arena, market_on(flat_curve(MBS_ZERO, 0.03), "g2"), 0.02,
                                  &shifted, test_error));
    CHECK_NEAR(volatility_of(shifted, MBS_BLACK, 3, 7),
               volatility_of(market_on(flat_curve(MBS_ZERO, 0.05), "g2"), MBS_BLACK, 3, 7), 1e-12);
}

TEST(swaptions_that_cannot_be_priced_get_a_reason) {
    static const struct {
        double rate, expiry, tenor;
        const char *reason;
    } cases[] = {
        {0.05, 0, 5, "whole number of months"},   {0.05, 0.1, 5, "expiry is 1.2 months"},
        {0.05, NAN, 5, "whole number of months"}, {0.05, 1, 0.25, "in half years"},
        {0.05, 1, -1, "in half years"},           {0.05, 1, INFINITY, "in half years"},
        {0.05, 31, 30, "ends in 61 years"},       {0, 1, 5, "needs one above zero"},
        {-0.01, 1, 5, "needs one above zero"},    {0.001, 10, 5, "no Black volatility is as high"},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        const mbs_market *market = market_on(flat_curve(MBS_PAR, cases[i].rate), "hull-white");
        mbs_swaption swaption = {.expiry = cases[i].expiry, .tenor = cases[i].tenor};
        CHECK_FAILS(mbs_swaption_volatilities(mbs_best_engine(), market, MBS_BLACK, &swaption, 1,
                                              test_error),
                    cases[i].reason);
    }
}
