#include "core/market_fixtures.h"

#include <math.h>

#define DATED(dates, values) ((mbs_time_series){(dates), (values), MBS_COUNT(values)})
#define MONTHLY(values) DATED(NULL, values)

static mbs_market_settings settings_on(mbs_date today) {
    static const double rate = 0.05;
    mbs_market_settings settings = settings_of_2006("none");
    settings.curve = dated_curve(MBS_PAR, (mbs_tenor_values){.values = &rate, .count = 1}, today);
    return settings;
}

static mbs_status try_making(mbs_market_settings settings) {
    const mbs_market *market = NULL;
    return mbs_market_make(test_arena, &settings, &market, test_error);
}

TEST(the_default_economy_is_steady) {
    const mbs_paths *paths = paths_of(settings_of_2006("none"), 360);
    CHECK(paths->history_months == 0);
    for (int row = -MBS_MAX_MONTHS; row <= MBS_MAX_MONTHS; row += 50) {
        CHECK_NEAR(paths->economy[MBS_HPA][row], 0.03, 0);
        CHECK_NEAR(paths->economy[MBS_HOUSE_INDEX][row], pow(1.03, row / 12.0), 1e-12);
        CHECK_NEAR(paths->economy[MBS_UNEMPLOYMENT][row], 0.07, 0);
        CHECK_NEAR(paths->economy[MBS_DIVORCE][row], 6, 0);
    }
}

TEST(lists_run_from_today_and_a_history_up_to_it) {
    const double rates[] = {0.04, 0.05, 0.09};
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.history = settings.unemployment = settings.hpa = MONTHLY(rates);
    const mbs_market *market = NULL;
    REQUIRE_OK(mbs_market_shifted(test_arena, market_of(settings), 0.01, &market, test_error));
    REQUIRE_OK(mbs_market_forward(test_arena, market, &market, test_error));
    const mbs_paths *paths = paths_on(mbs_best_engine(), market, 360, PATHS_MATCHED);
    CHECK(paths->count == 1 && paths->wanted_count == 1024);
    const double *unemployment = paths->economy[MBS_UNEMPLOYMENT];
    CHECK(unemployment[-9] == 0.04 && unemployment[0] == 0.04 && unemployment[1] == 0.05);
    CHECK(unemployment[MBS_MAX_MONTHS] == 0.09);
    CHECK_NEAR(paths->economy[MBS_HOUSE_INDEX][2], pow(1.04 * 1.05, 1.0 / 12), 1e-15);
    REQUIRE(paths->history_months == 3);
    CHECK(paths->history[0] == 0.09 && paths->history[2] == 0.04);
}

TEST(a_month_of_history_has_the_last_rate_known_by_then) {
    const mbs_date dates[] = {{2005, 12, 31}, {2006, 2, 28}, {2006, 3, 1}, {2006, 4, 7}};
    const double rates[] = {0.05, 0.06, 0.07, 0.08};
    mbs_market_settings settings = settings_on((mbs_date){2006, 3, 31});
    settings.history = settings.unemployment = DATED(dates, rates);
    const mbs_paths *paths = paths_of(settings, 360);
    REQUIRE(paths->history_months == 3);
    CHECK(paths->history[0] == 0.06 && paths->history[1] == 0.05 && paths->history[2] == 0.05);
    const double *unemployment = paths->economy[MBS_UNEMPLOYMENT];
    CHECK(unemployment[-99] == 0.05 && unemployment[0] == 0.07 && unemployment[1] == 0.08);
    CHECK_CONTAINS(mbs_market_caution(market_of(settings)), "after today");

    settings.curve = flat_curve(MBS_PAR, 0.05); /* today is April 7 */
    paths = paths_of(settings, 360);
    CHECK(paths->history_months == 3 && paths->history[0] == 0.07);
    CHECK(*mbs_market_caution(market_of(settings)) == '\0');
}

TEST(a_history_must_reach_to_within_a_year_of_today) {
    const mbs_date dates[] = {{1950, 1, 1}, {2005, 6, 1}};
    const double rates[] = {0.05, 0.06};
    mbs_market_settings settings = settings_on((mbs_date){2006, 6, 1});
    settings.history = DATED(dates, rates);
    const mbs_paths *paths = paths_of(settings, 360);
    CHECK(paths->history_months == MBS_MAX_MONTHS);
    CHECK(paths->history[0] == 0.06 && paths->history[11] == 0.06 && paths->history[12] == 0.05);
    settings.curve = settings_on((mbs_date){2006, 6, 2}).curve;
    CHECK_FAILS(try_making(settings), "ends on 2005-06-01, more than a year before today");
    settings.curve = settings_on((mbs_date){1949, 1, 1}).curve;
    CHECK_FAILS(try_making(settings), "starts on 1950-01-01, after today, 1949-01-01");
    const mbs_date reversed[] = {dates[1], dates[0]};
    settings.history.dates = reversed;
    CHECK_FAILS(try_making(settings), "oldest first");
}

TEST(an_index_gives_past_growth_and_hpa_continues_it) {
    const mbs_date dates[] = {{2004, 4, 1}, {2005, 4, 1}, {2006, 4, 16}, {2006, 7, 1}};
    const double levels[] = {100, 110, 99, 500};
    mbs_market_settings settings = settings_on((mbs_date){2006, 6, 1});
    settings.house_prices = DATED(dates, levels);
    const mbs_paths *paths = paths_of(settings, 360);
    const double *index = paths->economy[MBS_HOUSE_INDEX];
    const double today = 99 * pow(1.03, 1.5 / 12);
    CHECK_NEAR(index[-26], 100 / today, 1e-13);
    CHECK_NEAR(index[-14], 110 / today, 1e-13);
    CHECK_NEAR(index[-38], 100 / today / 1.03, 1e-13);
    CHECK_NEAR(index[12], 1.03, 1e-13);
    CHECK_NEAR(paths->economy[MBS_HPA][-20], 0.1, 1e-13);
    settings.house_prices.dates = NULL;
    CHECK_FAILS(try_making(settings), "two dates");
}
