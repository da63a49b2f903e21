#include "support/sources.h"
#include "support/test.h"

static mbs_status try_reading(const char *text, mbs_time_series *series) {
    return mbs_read_time_series(test_arena, test_file_of(text), MBS_UNITS_OF_RATES, series,
                                test_error);
}

TEST(dated_series_are_read_in_every_layout) {
    static const char *const files[] = {
        "observation_date,MORTGAGE30US\n2006-04-01,.\n2006-05-01,6.5\n2006-06-01,6.75\n2006-07-01,"
        "\n",
        "Rates\n\n2006-06-01,0.0675,revised\n2006-05-01,0.065\n2006-05-01,0.065\nSource: a "
        "survey\n",
        "5/1/2006,6.5%\n6/1/2006,6.75%\n",
        "01/05/2006;6,5\n01/06/2006;6,75\n",
        ",date,rate\n0,200605,6.5\n1,200606,6.75\n",
        "rate,date\n6.5,May 2006\n6.75,June 2006\n",
        "38838,6.5\n38869,6.75\n",
        "Date,38808,38838,38869\nRate,,6.5,6.75\n",
        "5/1/2006,6/1/2006\n6.5,6.75\n",
    };
    for (size_t i = 0; i < MBS_COUNT(files); i++) {
        mbs_time_series series;
        REQUIRE_OK(try_reading(files[i], &series));
        REQUIRE(series.count == 2 && series.dates);
        CHECK_CONTAINS(mbs_date_text(series.dates[0]).text, "2006-05-01");
        CHECK_CONTAINS(mbs_date_text(series.dates[1]).text, "2006-06-01");
        CHECK_NEAR(series.values[0], 0.065, 1e-16);
        CHECK_NEAR(series.values[1], 0.0675, 1e-16);
    }
}

TEST(a_series_without_dates_is_a_list) {
    mbs_time_series series;
    REQUIRE_OK(try_reading("Rate\n6\n7\n", &series));
    REQUIRE(series.count == 2 && !series.dates);
    CHECK_NEAR(series.values[1], 0.07, 1e-16);
}

TEST(faults_in_a_dated_series_are_placed) {
    static const char *const cases[][2] = {
        {"2006-05-01,6x\n2006-06-01,6\n", "row 1, column 2"},
        {"2006-13-41,6\n2006-06-01,6\n", "row 1, column 1"},
        {"2006-05-01,6\n,7\n", "row 2, column 1"},
        {"2006-05-01,6\n,,2006-06-01,7\n", "row 2, column 1"},
        {"2006-05-01,6,5\n", "row 1, column 3"},
        {"2006-05-01,6\n2006-05-01,7\n", "repeated from row 1"},
        {"5/4/2006,6\n5/11/2006,7\n", "could mean"},
        {"5/1/2006,6\n6/1/2006,7\n7/1/2006,x\n", "row 3, column 2"},
        {"2006-05-01,2006-06-01\n6,7\n8,9\n", "row 3, column 1"},
        {"date,rate\n2006-05-01,.\n", "no numbers"},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        mbs_time_series series;
        CHECK_FAILS(try_reading(cases[i][0], &series), cases[i][1]);
    }
}

TEST(freds_weekly_mortgage_rates_are_read) {
    mbs_time_series series;
    REQUIRE_OK(
        try_reading(test_read_file(test_shared_file("data/market/MORTGAGE30US.csv")), &series));
    CHECK_CONTAINS(mbs_date_text(series.dates[0]).text, "1971-04-02");
    CHECK_NEAR(series.values[0], 0.0733, 1e-16);
    CHECK(series.count > 2800);
}
