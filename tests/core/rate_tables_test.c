#include "support/sources.h"
#include "support/test.h"

static const mbs_date latest = {0};
static mbs_curve_quotes curve;

static mbs_status read_curve(const char *text, mbs_date date) {
    return mbs_read_curve_quotes(test_arena, test_file_of(text), MBS_UNITS_OF_RATES, date, &curve,
                                 test_error);
}

static void check_two_quotes(double half_year, double ten_years) {
    REQUIRE(curve.quotes.count == 2);
    CHECK(curve.quotes.years[0] == 0.5 && curve.quotes.years[1] == 10);
    CHECK_NEAR(curve.quotes.values[0], half_year, 1e-16);
    CHECK_NEAR(curve.quotes.values[1], ten_years, 1e-16);
}

TEST(a_curve_is_read_in_any_arrangement) {
    static const char *const tables[] = {
        "0.5,0.042\n10,0.051",
        "0.5,10\n0.042,0.051",
        "10,5.1\n0.5,4.2",
        "Treasury curve\nAs of,2006-06-01\n\nTenor,Yield\n6 Mo,4.2%\n10Y,5.1%\nSource: Treasury",
        "Tenor;6M;2Y;10Y\nRate;4,2;N/A;5,1",
        "Rate,Maturity\n5.1,10\n4.2,0.5",
        "4.2,5.1\n6M,10Y",
        "Term (months),Rate,Remark\n6,4.2,bill\n24,,\n120,5.1,note",
        "Date,6 Mo,10 Yr\n2006-06-01,4.2,5.1",
        ",Day,10,0.5\n0,1 June 2006,5.1,4.2",
    };
    for (size_t i = 0; i < MBS_COUNT(tables); i++) {
        REQUIRE_OK(read_curve(tables[i], latest));
        check_two_quotes(0.042, 0.051);
    }
}

TEST(faults_in_a_curve_are_named) {
    static const char *const cases[][2] = {
        {"1Y,4\n2Y,5\n12 Mo,4", "row 3, column 1: the tenor of 1 years is repeated from row 1"},
        {"1,4\n,5\n3,6", "row 2, column 2: \"5\" has no tenor"},
        {"1,4\n2,5\n3,six", "row 3, column 2: \"six\" is not a rate"},
        {"1,4\ntwo,five\n3,6", "row 2, column 2"},
        {"1,a\n2,b", "row 1, column 2"},
        {"1,4\n2,5\n10 Yx,6", "\"10 Yx\" is not a tenor"},
        {"1,4,4\n2,5,5\n3,6,6", "more than two columns"},
        {"0.04\n0.05", "a single column"},
        {"1,4\n10,5", "first row or the first column"},
        {"2,5\n1,4", "first row or the first column"},
        {"1,4.5%\n2,0.046", "both 4.5% and 0.046"},
        {"", "empty"},
        {"Date,1 Yr,2 Yx\n2006-06-01,4,5", "row 2, column 3: \"5\" has no tenor"},
        {"Date,1 Yr,12 Mo\n2006-06-01,4,5", "repeated"},
        {"Date,1 Yr,2 Yr\n2006-06-01,4,x", "row 2, column 3: \"x\" is not a number"},
        {"Date,1 Yr,2 Yr\n2006-06-01,4", "cut short"},
        {"Date,1 Yr\n2006-06-01,4\n2006-06-01,5", "rows 2 and 3"},
        {"Date,1 Yr\n2006-06-01,4\n,5", "row 3, column 1: a blank is not a date"},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(read_curve(cases[i][0], latest), cases[i][1]);
    }
}

TEST(units_are_stated_or_follow_from_the_table) {
    REQUIRE_OK(read_curve("6M,0.1%\n10Y,0.25", latest));
    check_two_quotes(0.001, 0.0025);
    REQUIRE_OK(read_curve("6M,-0.6\n10Y,0.1", latest));
    check_two_quotes(-0.006, 0.001);
    const mbs_source low = test_file_of("6M,0.1\n10Y,0.25");
    REQUIRE_OK(
        mbs_read_tenor_values(test_arena, low, MBS_UNITS_PERCENT, &curve.quotes, test_error));
    check_two_quotes(0.001, 0.0025);
    REQUIRE_OK(mbs_read_tenor_values(test_arena, test_file_of("0.5,-25\n10,50"),
                                     MBS_UNITS_BASIS_POINTS, &curve.quotes, test_error));
    check_two_quotes(-0.0025, 0.005);
}

TEST(a_date_picks_a_row_of_a_daily_table) {
    const char *table = "Date,6 Mo,2 Yr,10 Yr\n"
                        "6/12/20,0.1,,0.2\n6/16/20,,,\n6/15/20,0.2,N/A,0.7\n";
    REQUIRE_OK(read_curve(table, latest));
    check_two_quotes(0.002, 0.007);
    CHECK(curve.date.year == 2020 && curve.date.month == 6 && curve.date.day == 15);
    REQUIRE_OK(read_curve(table, (mbs_date){2020, 6, 12}));
    check_two_quotes(0.001, 0.002); /* in percent, as the other row shows */
    CHECK_FAILS(read_curve(table, (mbs_date){2020, 6, 14}), "nearest earlier day, 2020-06-12");
    CHECK_FAILS(read_curve(table, (mbs_date){2020, 6, 16}), "no quotes; use the nearest earlier");
    CHECK_FAILS(read_curve(table, (mbs_date){2019, 1, 1}), "use 2020-06-12 or later");
}

TEST(a_run_of_business_days_shows_the_order_of_its_dates) {
    REQUIRE_OK(read_curve("Date,1 Yr\n12/02/2025,4\n12/01/2025,5", latest));
    CHECK(curve.date.month == 12 && curve.date.day == 2);
    REQUIRE_OK(read_curve("Date,1 Yr\n02/12/2025,4\n01/12/2025,5", latest));
    CHECK(curve.date.month == 12 && curve.date.day == 2);
    REQUIRE_OK(read_curve("Date,1 Yr\n06/01/2006,4", (mbs_date){2006, 6, 1}));
}

TEST(a_table_like_the_treasurys_has_the_month_first) {
    const char *one_day = "Date,\"1.5 Month\",\"3 Mo\",\"1 Yr\"\n06/01/2006,4.7,4.8,5.05";
    REQUIRE_OK(read_curve(one_day, latest));
    CHECK(curve.date.month == 6 && curve.date.day == 1);
    CHECK_FAILS(read_curve(one_day, (mbs_date){2006, 1, 6}), "use 2006-06-01");
    REQUIRE_OK(read_curve("Date,1 Yr\n01/01/2025,4\n02/01/2025,5", latest));
    CHECK(curve.date.month == 2 && curve.date.day == 1);
    REQUIRE_OK(read_curve("Date,1 Yr\n06.01.2006,4", latest));
    CHECK(curve.date.month == 1 && curve.date.day == 6);
    static const char *const unlike[] = {
        "Date;1 Yr\n06/01/2006;4",
        "Date,1 Yr\n06/01/2006,\"4,5\"",
        "Date,1Y\n06/01/2006,4",
        "Day,1 Yr\n06/01/2006,4",
        "Date,1 Yr\n13/01/2006,4\n01/20/2006,4\n06/01/2006,4",
    };
    for (size_t i = 0; i < MBS_COUNT(unlike); i++) {
        CHECK_FAILS(read_curve(unlike[i], latest), "could mean");
    }
}

TEST(a_daily_range_has_serial_dates) {
    mbs_cell cells[] = {{"", 0}, {NULL, 0.5}, {NULL, 10}, {NULL, 35064}, {NULL, 4.2}, {NULL, 5.1}};
    const mbs_table range = {2, 3, cells};
    const mbs_source source = {.range = &range, .null_date = {1904, 1, 1}};
    REQUIRE_OK(
        mbs_read_curve_quotes(test_arena, source, MBS_UNITS_OF_RATES, latest, &curve, test_error));
    check_two_quotes(0.042, 0.051);
    CHECK(curve.date.year == 2000 && curve.date.month == 1 && curve.date.day == 1);
}

TEST(the_treasury_history_is_read) {
    const char *history =
        test_read_file(test_shared_file("data/market/yield-curve-rates-1990-2024.csv"));
    REQUIRE_OK(read_curve(history, (mbs_date){1990, 1, 2}));
    REQUIRE(curve.quotes.count == 9);
    CHECK(curve.quotes.years[0] == 0.25 && curve.quotes.years[8] == 30);
    CHECK_NEAR(curve.quotes.values[0], 0.0783, 1e-16);
    CHECK_FAILS(read_curve(history, (mbs_date){2010, 10, 11}), "2010-10-08");
}

static mbs_rate_list list;

static mbs_status read_list(const char *text, mbs_units units) {
    return mbs_read_rate_list(test_arena, test_file_of(text), units, &list, test_error);
}

TEST(a_list_of_rates_runs_down_or_across) {
    static const char *const lists[] = {"6\n6.5", "Path\n\n30-year rate\n0.06\n0.065\n\n",
                                        "Rate,6%,6.5%", "sep=;\nCPR\n6\n6,5"};
    for (size_t i = 0; i < MBS_COUNT(lists); i++) {
        REQUIRE_OK(read_list(lists[i], MBS_UNITS_OF_RATES));
        CHECK(list.count == 2 && list.values[0] == 0.06 && list.values[1] == 0.065);
    }
    REQUIRE_OK(read_list("0.06\n0.6", MBS_UNITS_OF_SPEEDS));
    CHECK(list.values[1] == 0.6);
    REQUIRE_OK(read_list("0.5\n60", MBS_UNITS_OF_SPEEDS));
    CHECK(list.values[0] == 0.005);
}

TEST(no_rate_of_a_list_is_dropped) {
    static const char *const cases[][2] = {
        {"6.5x\n6\n7", "row 1, column 1"},
        {"#N/A,6", "row 1, column 1"},
        {"6\n7\nlater", "row 3, column 1"},
        {"6,,7", "row 1, column 2: a rate is blank"},
        {"6\n\n7", "row 2, column 1: a rate"},
        {"1,6\n2,7", "outside the list"},
        {"Rate", "no numbers"},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(read_list(cases[i][0], MBS_UNITS_OF_RATES), cases[i][1]);
    }
}
