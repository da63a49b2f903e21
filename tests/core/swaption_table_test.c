#include "support/sources.h"
#include "support/test.h"

static mbs_swaption_table table;

static mbs_status read_as(mbs_volatility_type type, const char *text) {
    return mbs_read_swaption_table(test_arena, test_file_of(text),
                                   (mbs_swaption_choice){.type = type}, &table, test_error);
}

static void check_quote(size_t index, double expiry, double tenor, double volatility) {
    REQUIRE(index < table.quotes.count);
    CHECK(table.quotes.quotes[index].expiry == expiry && table.quotes.quotes[index].tenor == tenor);
    CHECK_NEAR(table.quotes.quotes[index].volatility, volatility, 1e-15);
}

TEST(swaption_quotes_are_read_in_any_arrangement) {
    static const char *const tables[] = {
        "expiry,2Y,10Y\n3Mo,,96.5\n5Yr,101,88",
        ",2,10\n0.25,N/A,96.5\n5,101,88",
        "USD normal vols\nAs of,2025-06-18\n\n,Swap tenor\nExpiry,10Y,2Y\n5Y,88,101\n3M,96.5",
        "Expiry (months);2;10;Remark\n3;-;96,5;thin\n60;101;88\nSource: a broker",
        ",expiry,2Y,10Y\n0,3Mo,,96.5\n1,5Yr,101,88",
        "0.25,10,96.5\n0.25,2,\n5,2,101\n5,10,88",
        "Title\nTenor,Vol (bp),Option expiry (months)\n2,,3\n10Y,96.5,3\n2,101,60\n10,88,5Y",
    };
    for (size_t i = 0; i < MBS_COUNT(tables); i++) {
        REQUIRE_OK(read_as(MBS_NORMAL, tables[i]));
        CHECK(table.quotes.count == 3 && table.skipped == 1);
        check_quote(0, 0.25, 10, 0.00965);
        check_quote(1, 5, 2, 0.0101);
        check_quote(2, 5, 10, 0.0088);
    }
}

TEST(black_volatilities_may_be_percentages_or_fractions) {
    static const char *const tables[] = {"1,2,35\n5,2,120", "1,2,0.35\n5,2,1.2",
                                         "1,2,35%\n5,2,1.2"};
    for (size_t i = 0; i < MBS_COUNT(tables); i++) {
        REQUIRE_OK(read_as(MBS_BLACK, tables[i]));
        check_quote(0, 1, 2, 0.35);
        check_quote(1, 5, 2, 1.2);
    }
    CHECK_FAILS(read_as(MBS_BLACK, "1,2,35\n5,2,0.3"), "both 35 and 0.3");
}

TEST(faults_in_swaption_quotes_are_named) {
    static const char *const cases[][2] = {
        {"x,1Y,2Y\n1Y,0.0095,0.009", "row 2, column 2: the volatility is 0.0095, but"},
        {"x,1Y,2Y\n1Y,0.95,0.9", "type 95, or"},
        {"x,1Y,2Y\n1Y,35%,30%", "set type to \"black\""},
        {"x,1Y,2Y\n1Y,95,0", "row 2, column 3: \"0\" is not a volatility"},
        {"x,1Y,2Y\n1Y,95,high", "\"high\" is not a volatility"},
        {"x,1Y,2Yx\n1Y,95,90", "row 2, column 3: \"90\" has no tenor"},
        {"x,1Y,2Y\n1Y,95,90\n,94,89", "row 3, column 1: the expiry is missing"},
        {"x,1Y,2Y\n1Yx,95,90\n2Y,94,89", "\"1Yx\" is not a tenor"},
        {"x,1Y,2Y\n1Y,95,90\n12M,94,89", "expiry 1 and tenor 1 are repeated from row 2"},
        {"Expiry / tenor (months),12,24\n3,95,90", "could be of expiries or tenors"},
        {"1,95,94,93\n2,90,89,88", "no headings that are tenors"},
        {"x,1Y,2Y\n1Y,N/A,N/A", "no quotes"},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(read_as(MBS_NORMAL, cases[i][0]), cases[i][1]);
    }
}

TEST(only_chosen_quotes_are_read_or_counted) {
    const mbs_swaption_choice choice = {MBS_NORMAL, {(double[]){0.083, 5}, 2}, {(double[]){10}, 1}};
    REQUIRE_OK(mbs_read_swaption_table(test_arena, test_file_of("x,2Y,10Y\n1Mo,,96\n1Y,0,\n5Y,99,"),
                                       choice, &table, test_error));
    CHECK(table.quotes.count == 1 && table.skipped == 1);
    check_quote(0, 1.0 / 12, 10, 0.0096);
}
