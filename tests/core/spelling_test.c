#include "support/test.h"

#include <paydown/formats.h>

#include <math.h>

TEST(numbers_are_read_as_people_write_them) {
    static const mbs_cell cases[] = {
        {"6.5%", 0.065},
        {" 6,5 % ", 0.065},
        {"6,125%", 0.06125},
        {"6.125", 6.125},
        {"0,125", 0.125},
        {"$1,250,000.50", 1250000.5},
        {"$1,250", 1250},
        {"1.250.000", 1250000},
        {"1.250,5 €", 1250.5},
        {"1 250,5", 1250.5},
        {"1\u202F250", 1250},
        {"1'250.5", 1250.5},
        {"(12)", -12},
        {"-$12", -12},
        {"\u22120.5", -0.5},
        {"12-", -12},
        {"12,34,567", 1234567},
        {"1.5E-3", 0.0015},
        {".5", 0.5},
        {"+007", 7},
        {"0.1234567890123456789", 0.1234567890123456789},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        double number = 0;
        REQUIRE_OK(mbs_read_number(mbs_text_cell(cases[i].text), &number, test_error));
        CHECK_NEAR(number, cases[i].number, 0);
    }
}

TEST(what_is_not_clearly_a_number_is_refused) {
    static const char *const cases[] = {"",    "6.5x", "1,2,3", "1.2.3", "--5",   "(5",  "5%%",
                                        "$5%", "inf",  "1e999", "0x10",  "12 34", "1-2", "."};
    double number = 0;
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(mbs_read_number(mbs_text_cell(cases[i]), &number, test_error), "not a number");
    }
    CHECK_FAILS(mbs_read_number(mbs_number_cell(NAN), &number, test_error), "not a number");
    CHECK_FAILS(mbs_read_number(mbs_text_cell("1,250"), &number, test_error), "1250 or 1.25");
    CHECK_FAILS(mbs_read_number(mbs_text_cell("a\nb"), &number, test_error), "\"a b\"");
}

static int read_date(mbs_cell cell, mbs_date null_date) {
    mbs_date date = {0};
    REQUIRE_OK(mbs_read_date(cell, null_date, &date, test_error));
    return date.year * 10000 + date.month * 100 + date.day;
}

TEST(dates_are_read_in_their_usual_spellings) {
    static const mbs_cell cases[] = {
        {"2006-06-15", 20060615}, {"2006/6/15", 20060615},
        {"6/15/2006", 20060615},  {"15/06/06", 20060615},
        {"1.6.2006", 20060601},   {"12/31/90", 19901231},
        {"15-Jun-06", 20060615},  {"Thursday, June 15th, 2006", 20060615},
        {"15SEPT2006", 20060915}, {"2006-06-15T00:00:00Z", 20060615},
        {"Jun-06", 20060601},     {"6/15/2006 4:30 PM", 20060615},
        {"20060615", 20060615},   {"200606", 20060601},
        {"062006", 20060601},     {"122006", 20061201},
        {"06/2006", 20060601},    {"2006-06", 20060601},
        {"36526", 20000101},      {"36526.75", 20000101},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_NEAR(read_date(mbs_text_cell(cases[i].text), (mbs_date){0}), cases[i].number, 0);
    }
    /* The 1904 system starts 1,462 days later. */
    CHECK(read_date(mbs_number_cell(36526 - 1462), (mbs_date){1904, 1, 1}) == 20000101);
}

TEST(what_is_not_clearly_a_date_is_refused) {
    static const char *const cases[] = {"",     "2006-02-30", "13/13/2006", "25-12-19",
                                        "2006", "June",       "4.2006",     "2006-06-15 noon"};
    const mbs_date none = {0};
    mbs_date date;
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(mbs_read_date(mbs_text_cell(cases[i]), none, &date, test_error), "not a date");
    }
    CHECK_FAILS(mbs_read_date(mbs_number_cell(1e300), none, &date, test_error), "not a date");
    CHECK_FAILS(mbs_read_date(mbs_text_cell("6/1/2006"), none, &date, test_error),
                "2006-06-01 or 2006-01-06");
}

TEST(tenors_are_read_in_years) {
    static const mbs_cell cases[] = {
        {NULL, 10},       {"10", 10},    {"10Y", 10},          {"10-Year", 10},
        {"3 Mo", 0.25},   {"6m", 0.5},   {"1.5 Month", 0.125}, {"1,5 months", 0.125},
        {"DGS3MO", 0.25}, {"73 d", 0.2}, {"BC_30YEAR", 30},    {"4 WEEKS", 28.0 / 365},
    };
    double years = 0;
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        REQUIRE_OK(mbs_read_tenor(cases[i], &years, test_error));
        CHECK_NEAR(years, cases[i].number, 1e-15);
    }
    static const mbs_cell refused[] = {{NULL, -1}, {NULL, 360}, {"", 0}, {"10 Yx", 0}, {"5%", 0}};
    for (size_t i = 0; i < MBS_COUNT(refused); i++) {
        CHECK_FAILS(mbs_read_tenor(refused[i], &years, test_error), "not a tenor");
    }
}
