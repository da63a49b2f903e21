#include "support/sources.h"
#include "support/test.h"

#define FEED(entries) "<feed xmlns='urn:atom' xmlns:d='urn:d' xmlns:m='urn:m'>\n" entries "</feed>"
#define ENTRY(date, fields)                                                                        \
    "<entry><content><m:properties><d:NEW_DATE>" date "T00:00:00</d:NEW_DATE>" fields              \
    "</m:properties></content></entry>\n"
#define YIELD(tenor, percent) "<d:BC_" tenor ">" percent "</d:BC_" tenor ">"

static const mbs_date latest = {0};
static mbs_curve_quotes curve;

static mbs_status read_feed(const char *text, mbs_date date) {
    return mbs_read_curve_quotes(test_arena, test_file_of(text), MBS_UNITS_OF_RATES, date, &curve,
                                 test_error);
}

TEST(the_feed_gives_the_latest_day_or_the_one_asked_for) {
    static const char feed[] = FEED(
        ENTRY("2025-03-04", YIELD("1_5MONTH", "0.05") YIELD("30YEAR", "0.25"))
            ENTRY("2025-03-03",
                  YIELD("2YEAR", "0.2") "<d:BC_30YEAR m:null='true'/>" YIELD("30YEARDISPLAY", "0"))
                ENTRY("2025-03-05", "<d:BC_2YEAR m:null='true'/>"));
    REQUIRE_OK(read_feed(feed, latest));
    REQUIRE(curve.date.day == 4 && curve.quotes.count == 2);
    CHECK(curve.quotes.years[0] == 0.125 && curve.quotes.years[1] == 30);
    CHECK_NEAR(curve.quotes.values[1], 0.0025, 1e-17); /* in percent, however low */
    REQUIRE_OK(read_feed(feed, (mbs_date){2025, 3, 3}));
    CHECK(curve.quotes.count == 1 && curve.quotes.years[0] == 2);
    CHECK_FAILS(read_feed(feed, (mbs_date){2025, 3, 5}), "nearest earlier day, 2025-03-04");
}

TEST(faults_in_the_feed_are_named) {
    static const char *const cases[][2] = {
        {FEED(ENTRY("2025-03-04", YIELD("2YEAR", "four"))), "line 2: \"four\""},
        {FEED(ENTRY("2025-03-04", YIELD("LONG", "4"))), "line 2: \"LONG\" is not a tenor"},
        {FEED(ENTRY("2025-02-30", YIELD("2YEAR", "4"))), "line 2: \"2025-02-30"},
        {FEED(ENTRY("2025-03-04", YIELD("2YEAR", "4") YIELD("2YEAR", "5"))), "twice"},
        {FEED(ENTRY("2025-03-04", YIELD("2YEAR", "4")) ENTRY("2025-03-04", YIELD("2YEAR", "5"))),
         "entries 1 and 2 give different quotes"},
        {FEED("<entry/>"), "no NEW_DATE"},
        {"<model/>", "no entry with yields"},
        {"<feed><entry>", "not well-formed"},
        {"<!DOCTYPE feed []><feed/>", "DOCTYPE"},
        {"<!DOCTYPE html><html></html>", "web page"},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(read_feed(cases[i][0], latest), cases[i][1]);
    }
}

TEST(the_treasurys_feed_agrees_with_its_csv_file) {
    const mbs_date date = {2019, 1, 2};
    REQUIRE_OK(read_feed(
        test_read_file(test_shared_file("data/market/yield-curve-rates-1990-2024.csv")), date));
    const mbs_tenor_values expected = curve.quotes;
    REQUIRE_OK(read_feed(
        test_read_file(test_shared_file("data/market/DailyTreasuryYieldCurveRateData.xml")), date));
    REQUIRE(curve.quotes.count == 12 && expected.count == 12);
    for (size_t i = 0; i < expected.count; i++) {
        CHECK(curve.quotes.years[i] == expected.years[i]);
        CHECK(curve.quotes.values[i] == expected.values[i]);
    }
}
