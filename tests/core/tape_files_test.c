#include "support/sources.h"
#include "support/test.h"

#include <paydown/tape_files.h>

#include <math.h>
#include <string.h>

#define HEADINGS "id,balance,rate,months left"

static mbs_tape_reading reading;

static mbs_status read_source(mbs_source source) {
    const mbs_tape_options options = mbs_tape_options_make();
    return mbs_read_tape(test_arena, source, &options, &reading, test_error);
}

static mbs_status read_text(const char *text) {
    return read_source(test_file_of(text));
}

static const mbs_loan *loans_of(const char *text) {
    REQUIRE_OK(read_text(text));
    return reading.tape->list.loans;
}

static void check_two_loans(mbs_source source) {
    REQUIRE_OK(read_source(source));
    const mbs_loan_list list = reading.tape->list;
    REQUIRE(list.count == 2);
    CHECK(strcmp(list.ids[0], "007") == 0 && strcmp(list.ids[1], "é") == 0);
    CHECK(list.loans[0].balance == 250000 && list.loans[1].balance == 1250.5);
    CHECK_NEAR(list.loans[0].rate, 0.06125, 1e-15);
    CHECK_NEAR(list.loans[1].rate, 0.07, 1e-15);
    CHECK(list.loans[0].months_left == 348 && list.loans[1].months_left == 120);
}

TEST(a_tape_is_the_same_however_it_was_saved) {
    const char *const savings[] = {
        HEADINGS "\n007,250000,0.06125,348\né,1250.5,0.07,120\n",
        "\xEF\xBB\xBF" HEADINGS "\r\n007,250000,6.125,348\r\né,1250.5,7,120",
        "Loan ID\tUPB\tNote Rate\tWAM\r007\t250,000\t6.125%\t348\r\xE9\t1,250.50\t7%\t120\r",
        "id;Current Balance;WAC (%);Remaining Term\n007;250.000 €;6,125;348\né;1.250,50 €;7;120\n",
        "id_loan|orig_upb|orig_int_rt|orig_loan_term\n007|250000|6.125|348\né|1250.5|7|120\n",
        ("Loans at June 30\n\n" HEADINGS
         "\n\"007\",\"$250,000\",6.125,348\n,,,\né,\"$1,250.50\",7,120\n\n"),
        "Remaining Term (years),rate,balance,id\n29,6.125,250000,007\n10,7,1250.5,é\n",
    };
    for (size_t i = 0; i < MBS_COUNT(savings); i++) {
        check_two_loans(test_file_of(savings[i]));
    }
    static const unsigned short wide[] =
        u"\uFEFF" HEADINGS "\n007,250000,6.125,348\né,1250.5,7,120\n";
    check_two_loans(test_file_of_bytes((const char *)wide, sizeof wide - sizeof wide[0]));
}

TEST(a_tape_takes_its_year_from_any_spelling_of_a_date) {
    const mbs_loan *loans = loans_of("balance,rate,term,Origination Date\n1,6,9,2006\n"
                                     "1,6,9,6/1/2006\n1,6,9,15.6.2006\n1,6,9,15-Jun-06\n"
                                     "1,6,9,200606\n1,6,9,38883\n1,6,9,2006-06-15\n");
    for (size_t i = 0; i < 7; i++) {
        CHECK(loans[i].origination_year == 2006);
    }
}

TEST(current_columns_beat_original_ones) {
    const mbs_loan *loan = loans_of("Original Balance,UPB,Orig Rate,Current Rate,Original Term,"
                                    "WALA,Current LTV,OLTV,st\n200,150,7,6,360,24,60,80,NY\n");
    CHECK(loan->balance == 150 && loan->loan_size == 200 && loan->rate == 0.06);
    CHECK(loan->months_left == 336 && loan->age == 24 && loan->ltv == 0.8);
    CHECK(loan->region == MBS_NORTHEAST && strcmp(reading.tape->list.ids[0], "2") == 0);
    CHECK_FAILS(read_text("UPB,balance,rate,WAM\n1,1,6,9\n"), "could both give the balance");
}

TEST(each_column_of_a_tape_has_its_own_units) {
    const mbs_loan *loans = loans_of(HEADINGS ",ltv\na,1,6,9,0.8\nb,1,7,9,1.05\n");
    CHECK(loans[0].rate == 0.06 && loans[0].ltv == 0.8 && loans[1].ltv == 1.05);
    CHECK_FAILS(read_text(HEADINGS ",ltv\na,1,6,9,0.8\nb,1,7,9,80\n"),
                "row 3, column 5 (ltv): the column mixes percent (80 in row 3)");
}

TEST(a_tape_counts_what_it_fills_and_leaves_out) {
    const mbs_loan *loans = loans_of(HEADINGS ",fico,Debt Ratio (%),Officer\n"
                                              "a,1,6,9,9999,36,x\nb,0,,,,,\nc,1,6,9,650,,y\n");
    const mbs_loan_list list = reading.tape->list;
    REQUIRE(list.count == 2 && list.column_count == 1);
    CHECK(loans[0].fico == 720 && loans[1].fico == 650);
    CHECK(reading.filled[MBS_TAPE_FICO] == 1 && reading.filled[MBS_TAPE_LTV] == 2);
    CHECK(reading.zero_balances == 1 && reading.unused_columns == 1);
    CHECK(strcmp(list.columns[0].name, "debt_ratio") == 0);
    CHECK(list.columns[0].values[0] == 36 && isnan(list.columns[0].values[1]));
}

TEST(a_row_that_is_no_loan_is_refused_with_its_place) {
    const char *const cases[][2] = {
        {"Total,3,6,9", "row 4, column 1: \"Total\" marks a row of totals"},
        {",3,6,9", "row 4, column 2 (balance): 3 is the sum"},
        {"a,5,6,9", "row 4, column 1 (id): the id \"a\" is on an earlier row"},
        {"c,,6,9", "row 4, column 2 (balance): a blank is no balance"},
        {"c,-5,6,9", "row 4, column 2 (balance): balance is -5"},
        {"c,5,,9", "row 4, column 3 (rate): the loan has no rate"},
        {"c,5,high,9", "row 4, column 3"},
        {"c,5,6,9.5", "row 4, column 4 (months left): \"9.5\" is not a whole"},
        {"c,5,6", "row 4, column 3: the row ends here"},
        {"c,5,000,6,9", "row 4, column 5: \"9\" lies past the last heading"},
    };
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        char text[200];
        mbs_format(text, sizeof text, HEADINGS "\na,1,6,9\nb,2,6,9\n%s\n", cases[i][0]);
        CHECK_FAILS(read_text(text), cases[i][1]);
    }
}

TEST(a_simulated_freddie_mac_row_needs_no_headings) {
    const mbs_loan *loan = loans_of("9999|201.902|N|204901||0|1|P|999|999|90000|999|4.5|R|N|ARM|TX|"
                                    "SF|750|F18Q49999999|P|360|1|A, B|N|||N|7|Y|9999\n");
    CHECK_CONTAINS(reading.layout, "2026");
    CHECK(loan->balance == 90000 && loan->rate == 0.045 && loan->origination_year == 2018);
    CHECK(reading.filled[MBS_TAPE_FICO] == 1 && reading.filled[MBS_TAPE_LTV] == 1);
    CHECK(reading.adjustable == 1 && reading.amortized == 1);
    CHECK(isnan(reading.tape->list.columns[0].values[0]));
}

static mbs_status read_loan_file(const char *name) {
    char path[100];
    mbs_format(path, sizeof path, "data/loans/%s", name);
    return read_text(test_read_file(test_shared_file(path)));
}

TEST(the_agencies_origination_files_load) {
    /* The counts and sums were taken from the files with awk. */
    const struct {
        const char *name, *layout;
        size_t count;
        double balance;
        int first_year;
    } files[] = {
        {"Acquisition_2007Q3.txt", "Fannie Mae acquisition", 10000, 1905695000, 2007},
        {"sf-loan-performance-data-sample.csv", "Fannie Mae single", 8, 1697000, 2009},
        {"orig_2020Q1_sampler.csv", "(2021)", 9572, 2228091000, 2020},
        {"r47_origination_excerpt.txt", "(2026)", 10, 1315000, 2000},
    };
    for (size_t i = 0; i < MBS_COUNT(files); i++) {
        REQUIRE_OK(read_loan_file(files[i].name));
        CHECK_CONTAINS(reading.layout, files[i].layout);
        CHECK(reading.tape->list.count == files[i].count);
        CHECK_NEAR(reading.tape->whole.balance, files[i].balance, 0);
        CHECK(reading.tape->list.loans[0].origination_year == files[i].first_year);
    }
}

TEST(histories_are_not_taken_for_tapes) {
    CHECK_FAILS(read_loan_file("Performance_2007Q3.txt_0"), "Fannie Mae performance file");
    CHECK_FAILS(read_loan_file("r47_performance_excerpt.txt"), "Freddie Mac monthly performance");
    CHECK_FAILS(read_loan_file("dcr.csv"), "a row for each loan and period");
}
