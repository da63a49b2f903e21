/* A market's settings, its shifts and its mortgage rate. */
#include "market_fixtures.h"

#include <math.h>
#include <string.h>

static mbs_status try_settings(mbs_market_settings settings) {
    const mbs_market *market = NULL;
    return mbs_market_make(test_arena, &settings, &market, test_error);
}

static mbs_status try_parameter(const char *model, const char *name, double value) {
    mbs_market_settings settings = settings_of_2006(model);
    settings.parameters = &(mbs_parameter_value){name, value};
    settings.parameter_count = 1;
    return try_settings(settings);
}

TEST(rate_models_are_found_by_name) {
    const mbs_rate_model *model = NULL;
    REQUIRE_OK(mbs_rate_model_find("Hull White", &model, test_error));
    CHECK(model == mbs_market_defaults().model);
    CHECK_FAILS(mbs_rate_model_find("hul-white", &model, test_error), "mean \"hull-white\"");
    CHECK_FAILS(mbs_rate_model_find("black", &model, test_error), "\"dai-singleton\", \"none\"");
}

static void check_unit_is_shared(const mbs_rate_parameter *parameter) {
    for (size_t m = 0; mbs_rate_model_at(m); m++) {
        for (size_t i = 0; i < mbs_rate_model_at(m)->parameter_count; i++) {
            const mbs_rate_parameter *other = &mbs_rate_model_at(m)->parameters[i];
            CHECK(!mbs_same_name(other->name, parameter->name) || other->unit == parameter->unit);
        }
    }
}

TEST(every_model_accepts_its_defaults_and_agrees_on_units) {
    for (size_t m = 0; mbs_rate_model_at(m); m++) {
        const mbs_rate_model *model = mbs_rate_model_at(m);
        REQUIRE(model->parameter_count <= MBS_MAX_RATE_PARAMETERS);
        REQUIRE_OK(try_settings(settings_of_2006(model->name)));
        for (size_t i = 0; i < model->parameter_count; i++) {
            check_unit_is_shared(&model->parameters[i]);
        }
    }
}

TEST(bad_parameters_are_refused) {
    CHECK_FAILS(try_parameter("none", "volatility", 0.01), "\"none\" has no parameter");
    CHECK_FAILS(try_parameter("ho-lee-2f", "mean reversion", 0.03), "takes \"volatility\"");
    CHECK_FAILS(try_parameter("hull-white", "mean reversion", 3), "mean reversion is 300%");
    CHECK_FAILS(try_parameter("hull-white", "volatility", -0.01), "volatility is -100 bp");
    CHECK_FAILS(try_parameter("hull-white", "volatility", 1e-6), "type 100 for 1%");
    CHECK_FAILS(try_parameter("hull-white", "volatility", NAN), "from 0 bp to 500 bp");
    CHECK_FAILS(try_parameter("ho-lee-2f", "short volatility 2", -0.05), "factor 2");
    CHECK_FAILS(try_parameter("ho-lee-2f", "volatility slope 1", 1), "from 0% to 111.1%");
}

TEST(bad_settings_are_refused) {
    CHECK_FAILS(try_settings(mbs_market_defaults()), "no curve");
    const mbs_market_settings good = settings_of_2006("hull-white");
    mbs_market_settings settings = good;
    settings.paths = 0;
    CHECK_FAILS(try_settings(settings), "paths is 0");
    settings.paths = MBS_MAX_PATHS + 1;
    CHECK_FAILS(try_settings(settings), "from 1 to 16384");
    settings = good;
    settings.shift = (mbs_tenor_values){NULL, (double[]){0.5}, 1};
    CHECK_FAILS(try_settings(settings), "shift is 5000 bp");
    settings = good;
    settings.mortgage_equation.intercept = 2.638;
    CHECK_FAILS(try_settings(settings), "type 2.638%");
    settings = good;
    settings.mortgage_equation.weight_10y = 75;
    CHECK_FAILS(try_settings(settings), "10-year yield is 75");
    settings = good;
    settings.mortgage_rate = 6.5;
    CHECK_FAILS(try_settings(settings), "mortgage rate is 6.5, which means 650%");
    settings.mortgage_rate = 0.065;
    settings.mortgage_path = (double[]){0.06, 0};
    settings.mortgage_path_count = 2;
    CHECK_FAILS(try_settings(settings), "month 2 of mortgage path is 0%");
    settings.mortgage_path_count = 1;
    CHECK_FAILS(try_settings(settings), "only one of them");
}

TEST(a_market_keeps_its_own_copy_of_everything) {
    mbs_arena brief = {0};
    double values[] = {0.05};
    const mbs_tenor_values point = {NULL, values, 1};
    mbs_market_settings settings = mbs_market_defaults();
    REQUIRE_OK(mbs_curve_make(&brief, MBS_ZERO, point, (mbs_date){2006, 6, 1}, &settings.curve,
                              test_error));
    settings.shift = point;
    settings.mortgage_path = values;
    settings.mortgage_path_count = 1;
    settings.parameters = (mbs_parameter_value[]){{"volatility", 0.02}, {"Volatility", 0.008}};
    settings.parameter_count = 2;
    const mbs_market_settings *own = mbs_market_settings_of(market_of(settings));
    mbs_arena_free(&brief);
    values[0] = 0;

    CHECK_NEAR(mbs_curve_discount(own->curve, 2), exp(-0.1), 1e-15);
    CHECK(mbs_curve_date(own->curve).month == 6);
    CHECK(own->shift.values[0] == 0.05 && own->mortgage_path[0] == 0.05);
    REQUIRE(own->parameter_count == 2);
    CHECK(strcmp(own->parameters[0].name, "mean reversion") == 0);
    CHECK(own->parameters[0].value == 0.03 && own->parameters[1].value == 0.008);
}

static const mbs_paths *shifted_paths(mbs_market_settings settings, double shift) {
    const mbs_market *shifted = NULL;
    REQUIRE_OK(mbs_market_shifted(test_arena, market_of(settings), shift, &shifted, test_error));
    return paths_on(mbs_best_engine(), shifted, 360, PATHS_MATCHED);
}

TEST(shifts_add_to_zero_rates_and_keep_the_random_numbers) {
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.paths = 64;
    const mbs_paths *base = paths_of(settings, 360);
    const mbs_paths *up = shifted_paths(settings, 0.0025);
    CHECK_NEAR(path_value(up, MBS_SHORT_RATE, 17, 200) - path_value(base, MBS_SHORT_RATE, 17, 200),
               0.0025, 1e-13);
    for (mbs_series series = 0; series < MBS_SERIES_COUNT; series++) {
        CHECK_NEAR(up->unshifted[series], path_value(base, series, 0, 0), 1e-14);
    }

    settings.shift = (mbs_tenor_values){(double[]){2, 10}, (double[]){0, 0.01}, 2};
    const mbs_paths *twisted = shifted_paths(settings, 0.0025);
    CHECK_NEAR(twisted->curve_discount[12] / base->curve_discount[12], exp(-0.0025), 1e-14);
    CHECK_NEAR(twisted->curve_discount[72] / base->curve_discount[72], exp(-6 * 0.0075), 1e-14);
    CHECK_NEAR(twisted->curve_discount[240] / base->curve_discount[240], exp(-20 * 0.0125), 1e-14);
}

TEST(the_forward_market_has_one_path_on_the_curve) {
    const mbs_market *forward = NULL;
    REQUIRE_OK(mbs_market_forward(test_arena, market_of(settings_of_2006("ho-lee-2f")), &forward,
                                  test_error));
    const mbs_paths *paths = paths_on(mbs_best_engine(), forward, 360, PATHS_UNMATCHED);
    CHECK(paths->count == 1 && paths->width == 8);
    CHECK_NEAR(path_value(paths, MBS_DISCOUNT, 0, 120), 0.60287861, 5e-9);
    CHECK_NEAR(path_value(paths, MBS_RATE_10Y, 0, 0), 2 * (pow(0.60287861, -0.05) - 1), 1e-9);
}

TEST(the_mortgage_rate_follows_its_equation_down_to_the_floor) {
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.paths = 64;
    settings.curve = flat_curve(MBS_PAR, 0.005);
    const mbs_paths *paths = paths_of(settings, 360);
    size_t floored = 0;
    for (size_t path = 0; path < paths->count; path++) {
        const double equation = 0.02638 + 0.0706 * path_value(paths, MBS_RATE_2Y, path, 150) +
                                0.7576 * path_value(paths, MBS_RATE_10Y, path, 150);
        CHECK_NEAR(path_value(paths, MBS_MORTGAGE_RATE, path, 150), fmax(equation, 0.005), 1e-15);
        floored += equation < 0.005;
    }
    CHECK(floored > 0 && floored < paths->count);
}

/* What the default equation adds when a flat 5% par curve's zero rates rise 100 bp. */
static double mortgage_move_for_100_bp(void) {
    return (0.0706 + 0.7576) * (2 * (1.025 * exp(0.005) - 1) - 0.05);
}

TEST(mortgage_rate_sets_month_one_before_any_shift) {
    mbs_market_settings settings = settings_of_2006("none");
    settings.curve = flat_curve(MBS_PAR, 0.05);
    settings.mortgage_rate = 0.07;
    CHECK_NEAR(path_value(paths_of(settings, 360), MBS_MORTGAGE_RATE, 0, 0), 0.07, 1e-15);
    const mbs_paths *up = shifted_paths(settings, 0.01);
    CHECK_NEAR(path_value(up, MBS_MORTGAGE_RATE, 0, 0), 0.07 + mortgage_move_for_100_bp(), 1e-14);
    CHECK_NEAR(up->unshifted[MBS_MORTGAGE_RATE], 0.07, 1e-15);
}

TEST(mortgage_path_holds_on_every_path_and_moves_with_a_shift) {
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.curve = flat_curve(MBS_PAR, 0.05);
    settings.paths = 16;
    settings.mortgage_path = (double[]){0.07, 0.06, 0.04};
    settings.mortgage_path_count = 3;
    const mbs_paths *paths = paths_of(settings, 360);
    CHECK(path_value(paths, MBS_MORTGAGE_RATE, 3, 1) == 0.06);
    CHECK(path_value(paths, MBS_MORTGAGE_RATE, 9, 363) == 0.04);
    const mbs_paths *up = shifted_paths(settings, 0.01);
    CHECK_NEAR(path_value(up, MBS_MORTGAGE_RATE, 9, 99), 0.04 + mortgage_move_for_100_bp(), 1e-14);
    CHECK(up->unshifted[MBS_MORTGAGE_RATE] == 0.07);
}
