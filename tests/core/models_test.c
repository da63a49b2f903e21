/* What must hold for every model in the catalog, and for changes to one. */
#include "core/model_fixtures.h"

#include <math.h>
#include <string.h>

enum { MONTHS = 360 };

static void fill_with_waves(double *rates) {
    for (size_t month = 0; month < MONTHS; month++) {
        rates[month] = 0.065 + 0.015 * cos((double)month / 9) + 0.002 * sin((double)month);
    }
}

static void check_same_speeds(const char *name, const mbs_speeds *actual,
                              const mbs_speeds *expected, size_t offset, size_t months) {
    for (size_t month = 0; month < months; month++) {
        test_near(actual->speeds[MBS_SMM][month], expected->speeds[MBS_SMM][month + offset], 1e-13,
                  name, __FILE__, __LINE__);
        test_near(actual->speeds[MBS_MDR][month], expected->speeds[MBS_MDR][month + offset], 1e-13,
                  name, __FILE__, __LINE__);
    }
}

TEST(no_model_reads_a_future_rate) {
    double rates[MONTHS];
    fill_with_waves(rates);
    const mbs_loan pool = mbs_pool_make(1, 0.085, MONTHS);
    const mbs_paths *before = paths_of(settings_with_rates(rates, MONTHS), MONTHS);
    for (size_t known = 42; known >= 40; known--) { /* each month of a quarter */
        rates[known] = 0.02;
        const mbs_paths *after = paths_of(settings_with_rates(rates, known + 1), MONTHS);
        for (size_t i = 0; mbs_catalog_name(i); i++) {
            const mbs_model *model = complete_model(mbs_catalog_name(i));
            check_same_speeds(mbs_catalog_name(i), speeds_of(pool, model, after),
                              speeds_of(pool, model, before), 0, known);
        }
    }
}

TEST(a_seasoned_loan_goes_on_as_the_same_loan_run_from_new) {
    enum { AGE = 41 }; /* three years and five months: in mid-quarter */
    double rates[MONTHS];
    fill_with_waves(rates);
    mbs_market_settings later = settings_with_rates(rates + AGE, MONTHS - AGE);
    const double zero_rate = 0.04;
    later.curve = dated_curve(MBS_ZERO, (mbs_tenor_values){.values = &zero_rate, .count = 1},
                              (mbs_date){2003, 6, 1});
    later.history = (mbs_time_series){.values = rates, .count = AGE};
    const mbs_paths *from_origination = paths_of(settings_with_rates(rates, MONTHS), MONTHS);
    const mbs_paths *from_today = paths_of(later, MONTHS);

    mbs_loan fresh = mbs_pool_make(1, 0.085, MONTHS);
    fresh.ltv = 0.95;
    mbs_loan seasoned = fresh;
    seasoned.age = AGE;
    seasoned.months_left -= AGE;
    for (size_t i = 0; mbs_catalog_name(i); i++) {
        const mbs_model *model = complete_model(mbs_catalog_name(i));
        check_same_speeds(mbs_catalog_name(i), speeds_of(seasoned, model, from_today),
                          speeds_of(fresh, model, from_origination), AGE, MONTHS - AGE);
    }
    seasoned.age++;
    const mbs_speeds *speeds = NULL;
    CHECK_FAILS(mbs_project_speeds(test_arena, mbs_best_engine(),
                                   &(mbs_security){.loan = &seasoned}, behavior("overley"),
                                   from_today, &speeds, test_error),
                "goes back only 41");
}

TEST(every_model_has_the_same_value_on_every_kernel) {
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.paths = 66;
    const mbs_paths *paths = paths_of(settings, MONTHS);
    mbs_loan pool = mbs_pool_make(1, 0.08, 120);
    pool.age = 13;
    pool.severity = 0.4;
    mbs_adjustments random = no_adjustments();
    random.noise = MBS_NOISE_ON_HAZARD;
    random.prepay_scale = 1.2;
    for (size_t i = 0; mbs_catalog_name(i); i++) {
        const mbs_model *model = adjusted(complete_model(mbs_catalog_name(i)), random);
        const double plain = mbs_value(
            run_on((mbs_engine){.kernel = MBS_REFERENCE, .threads = 1}, pool, model, paths, 0), 0);
        for (mbs_kernel kernel = MBS_PORTABLE; kernel < MBS_KERNEL_COUNT; kernel++) {
            if (mbs_kernel_is_available(kernel)) {
                const double fast = mbs_value(
                    run_on((mbs_engine){.kernel = kernel, .threads = 2}, pool, model, paths, 0), 0);
                test_near(fast / plain, 1, 1e-12, mbs_catalog_name(i), __FILE__, __LINE__);
            }
        }
    }
}

TEST(richard_and_rolls_factors_multiply) {
    const double cpr = (0.2406 - 0.1389 * atan(5.952 * (1.089 - 8.0 / 6))) * 15 / 30 * 1.23;
    const mbs_hazards hazards = HAZARDS(behavior("richard-roll"), {"age", 15}, {"month", 11},
                                        {"rate", 0.08}, {"market rate", 0.06});
    CHECK_NEAR(mbs_annual_rate(hazards.prepay), cpr, 1e-14);
}

TEST(lacour_littles_variables_are_held_within_the_sample) {
    const mbs_model *model = behavior("lacour-little/baseline");
    const double x = -0.1425;
    const double sum = -6.78 + 6.4 * x + 17.96 * x * x - 21.07 * x * x * x + 0.093 * 71 -
                       0.0012 * 71 * 71 - 0.058 * 18.54;
    CHECK_NEAR(HAZARDS(model, {"incentive", -0.7}, {"age", 200}, {"burnout", 50}).prepay,
               1 / (1 + exp(-sum)), 1e-15);
}

TEST(each_link_gives_its_formula) {
    const mbs_term terms[] = {{"prepay", "1", -1, 0, NULL}, {"default", "1", -2, 0, NULL}};
    const double a = 1 - exp(-exp(-1));
    const double b = 1 - exp(-exp(-2));
    const double expected[MBS_LINK_COUNT] = {exp(-1) / (1 + exp(-1) + exp(-2)), exp(-1),
                                             a * (1 - b / 2), 0};
    for (mbs_link link = 0; link < MBS_LINK_COUNT; link++) {
        const mbs_model *model = NULL;
        REQUIRE_OK(try_model(link, terms, 2, &model));
        CHECK_NEAR(HAZARDS(model, {"age", 1}).prepay, expected[link], 1e-15);
    }
}

TEST(a_scale_multiplies_a_speed_as_quoted_and_a_model_monthly) {
    mbs_adjustments scales = no_adjustments();
    scales.prepay_scale = 1.5;
    scales.default_scale = 3;
    const mbs_hazards speed = HAZARDS(adjusted(behavior("100 PSA 2 CDR"), scales), {"age", 20});
    CHECK_NEAR(speed.prepay, mbs_monthly_rate(0.06), 1e-15);
    CHECK_NEAR(speed.defaults, mbs_monthly_rate(0.06), 1e-15);
    const char *const names[] = {"dunsky-ho", "deng-quigley", "overley", "1 SMM 1 MDR"};
    for (size_t i = 0; i < MBS_COUNT(names); i++) {
        const mbs_hazards plain = HAZARDS(behavior(names[i]), {"age", 20});
        const mbs_hazards scaled = HAZARDS(adjusted(behavior(names[i]), scales), {"age", 20});
        CHECK_NEAR(scaled.prepay, 1.5 * plain.prepay, 1e-15);
        CHECK_NEAR(scaled.defaults, 3 * plain.defaults, 1e-15);
    }
}

TEST(one_models_prepayments_go_with_anothers_defaults) {
    mbs_adjustments doubled = no_adjustments();
    doubled.default_scale = 2;
    mbs_adjustments borrowing = doubled;
    borrowing.defaults = adjusted(behavior("deng-quigley"), doubled);
    const mbs_hazards mixed = HAZARDS(adjusted(behavior("overley"), borrowing), {"age", 40});
    CHECK(mixed.prepay == HAZARDS(behavior("overley"), {"age", 40}).prepay);
    CHECK_NEAR(mixed.defaults, 4 * HAZARDS(behavior("deng-quigley"), {"age", 40}).defaults, 1e-16);
}

TEST(a_list_of_cprs_runs_from_today_and_its_last_value_holds) {
    const double cprs[] = {0.05, 0.1, 0.2};
    const mbs_model *model = NULL;
    REQUIRE_OK(mbs_model_from_cprs(test_arena, cprs, 3, &model, test_error));
    mbs_loan pool = mbs_pool_make(1, 0.06, 100);
    pool.age = 50;
    const mbs_speeds *speeds = speeds_of(pool, model, NULL);
    CHECK_NEAR(speeds->speeds[MBS_CPR][0], 0.05, 1e-14);
    CHECK_NEAR(speeds->speeds[MBS_CPR][1], 0.1, 1e-14);
    CHECK_NEAR(speeds->speeds[MBS_CPR_HIGH][80], 0.2, 1e-14);
    CHECK_FAILS(mbs_model_from_cprs(test_arena, (double[]){0.1, 6}, 2, &model, test_error),
                "month 2");
}

TEST(a_loan_outside_the_sample_is_warned_of) {
    char warning[400];
    mbs_loan pool = mbs_pool_make(1, 0.08, 360);
    mbs_model_warning(behavior("overley"), &pool, warning, sizeof warning);
    CHECK(strlen(warning) == 0);
    pool.rate = 0.03;
    pool.age = 130;
    mbs_model_warning(behavior("overley"), &pool, warning, sizeof warning);
    CHECK_CONTAINS(warning, "age is 130 (sample: 0 to 120), rate is 3% (sample: 6.5% to 15.5%)");
}

TEST(a_model_that_makes_no_sense_says_why) {
    const struct {
        mbs_term terms[2];
        const char *reason;
    } cases[] = {
        {{{"prepay", "1", 1, 0, NULL}, {"prepya", "age", 1, 0, NULL}}, "give prepay or default"},
        {{{"prepay", "1", 1, 0, NULL}, {"share", "2", 1.5, 0, NULL}}, "a share is 1.5"},
        {{{"prepay", "1", 1, 0, NULL}, {"share", "two", 0.5, 0, NULL}}, "group's number"},
        {{{"a -> b", "1", 1, 0, NULL}, {"b -> prepiad", "1", 1, 0, NULL}},
         "no move leaves the state \"prepiad\""},
        {{{"a -> prepaid", "1", 1, 0, NULL}, {"default", "1", 1, 0, NULL}}, "is not a move"},
        {{{"a -> prepaid", "1", 1, 0, NULL}, {"prepaid -> a", "1", 1, 0, NULL}}, "cannot happen"},
    };
    const mbs_model *model = NULL;
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(try_model(MBS_LOGIT, cases[i].terms, 2, &model), cases[i].reason);
    }
    CHECK_FAILS(mbs_model_check_complete(behavior("overley/alternative"), test_error),
                "no values for alpha0, alpha1");
    CHECK_FAILS(mbs_model_set_parameters(test_arena, behavior("overley/two-state"),
                                         &(mbs_variable){"beta0", 1}, 1, &model, test_error),
                "its parameters are gamma0");
}
