#include "addin/formula.h"

#define TREASURY_2006                                                                              \
    "{\"1 Mo\";4.75|\"3 Mo\";4.83|\"6 Mo\";5.06|1;5.05|2;5.04|3;5.02|5;5.03|7;5.05|10;5.11|"       \
    "20;5.34|\"30Y\";5.20}"

/* Dunsky and Ho's loan in A1 and its market in A2. */
static void set_up_papers_loan(void) {
    set_cell(1, "MBS.LOAN(311878;6.285%;360;\"ltv\";74%;\"fico\";715.621)");
    set_cell(2, "MBS.MARKET(MBS.CURVE(" TREASURY_2006 ";\"date\";\"2006-06-01\");\"ho-lee-2f\")");
}

static size_t entries_made_by(const char *formula) {
    const size_t before = cache_usage().made;
    number_of(formula);
    return cache_usage().made - before;
}

TEST(the_papers_loan_has_its_oas_and_duration) {
    start_calc();
    set_up_papers_loan();
    CHECK_GIVES("MBS.DISCOUNT(" TREASURY_2006 ";10)", 0.60287861, 5e-9);
    CHECK_GIVES("MBS.OAS(A1;\"dunsky-ho\";A2;100)", 95.4, 2);
    CHECK_GIVES("MBS.DURATION(A1;\"dunsky-ho\";A2;100)", 2.87, 0.1);
    CHECK_GIVES("MBS.GUARANTEE(A1;\"dunsky-ho\";A2;100;80%)", 95.4 - 71.4, 1);
    CHECK_GIVES("MBS.VALUE(A1;\"dunsky-ho\";A2;MBS.OAS(A1;\"dunsky-ho\";A2;101))", 101, 1e-9);
    CHECK_WHY("MBS.OAS(A1;\"dunsky-ho\";A2;1)", "price");
}

TEST(cells_share_paths_and_runs) {
    start_calc();
    set_up_papers_loan();
    CHECK(entries_made_by("MBS.OAS(A1;\"dunsky-ho\";A2;100)") == 3); /* model, paths, run */
    CHECK(entries_made_by("MBS.OAS(A1;MBS.MODEL(\"Dunsky-Ho\");A2;99)") == 0);
    CHECK(entries_made_by("MBS.VALUE(A1;\"dunsky-ho\";A2;50)") == 0);
    CHECK(entries_made_by("MBS.GUARANTEE(A1;\"dunsky-ho\";A2;100;70%)") == 0);
    CHECK(entries_made_by("MBS.DURATION(A1;\"dunsky-ho\";A2;100)") == 4); /* two paths, two runs */
    CHECK(entries_made_by("MBS.CONVEXITY(A1;\"dunsky-ho\";A2;98)") == 0);
    set_cell(3, "MBS.LOAN(1;7%;180)");
    CHECK(entries_made_by("MBS.DURATION(A3;\"dunsky-ho\";A2;100)") == 3); /* runs alone */
}

TEST(a_small_cache_changes_no_answer) {
    const char *formula = "MBS.DURATION(A1;\"dunsky-ho\";MBS.WITH(A2;\"paths\";128);100)";
    start_calc();
    set_up_papers_loan();
    const double duration = number_of(formula);
    start_calc_with("PAYDOWN_CACHE_MB", "1");
    set_up_papers_loan();
    CHECK_GIVES(formula, duration, 0);
    CHECK_GIVES(formula, duration, 0);
    CHECK(cache_usage().bytes <= 1 << 20);
}

TEST(without_volatility_value_is_price) {
    start_calc();
    set_cell(1, "MBS.POOL(1E6;7%;340;\"net\";6.5%;\"age\";20;\"delay\";24;\"severity\";30%)");
    set_cell(2, "MBS.MARKET(5%;\"none\")");
    set_cell(3, "{\"settle\";\"2024-03-12\"}");
    CHECK_GIVES("MBS.VALUE(A1;\"150 PSA 100 SDA\";A2;0;A3)",
                number_of("MBS.PRICE(A1;\"150 PSA 100 SDA\";5%;A3)"), 1e-9);
    CHECK_GIVES("MBS.VALUE(A1;\"dunsky-ho\";A2;0)",
                number_of("MBS.PRICE(A1;\"dunsky-ho\";5%;\"market\";MBS.MARKET(5%;\"none\"))"),
                1e-9);
    CHECK_GIVES("MBS.MEASURES(A1;\"8 CPR\";100;A3;\"row\";\"accrued\")", 6.5 * 11 / 360, 1e-12);
    CHECK_WHY("MBS.WAL(A1;\"dunsky-ho\")", "add the option \"market\"");
}

TEST(a_loan_at_par_yields_its_rate_monthly) {
    start_calc();
    CHECK_GIVES("MBS.YIELD(MBS.LOAN(1;6%;360);\"9 CPR\";100;\"compounding\";\"monthly\")", 0.06,
                1e-12);
}

TEST(a_level_table_of_shifts_is_a_parallel_shift) {
    start_calc();
    set_cell(1, "MBS.LOAN(1;6%;360)");
    CHECK_GIVES(
        "MBS.OAS(A1;\"0 CPR\";MBS.MARKET(5%;\"none\";\"shift\";{\"2Y\";25|\"10Y\";25});100)",
        104.6527 - 25, 1e-4);
}

TEST(a_level_mortgage_path_is_that_rate) {
    start_calc();
    set_cell(1, "MBS.LOAN(2E5;6%;360;\"origination rate\";6%)");
    set_cell(2, "MBS.WAL(A1;\"dunsky-ho\";\"market\";MBS.MARKET(5%;;\"mortgage path\";{4|4}))");
    CHECK_GIVES("MBS.WAL(A1;\"dunsky-ho\";\"market\";MBS.MARKET(5%;;\"mortgage rate\";4%))",
                number_of("A2"), 1e-9);
}

TEST(hazard_takes_any_variable) {
    start_calc();
    CHECK_GIVES("MBS.HAZARD(\"1 SMM 2 MDR\";{\"age\";5|\"fico\";\"\"};\"state\";\"CA\";"
                "\"row\";\"default\")",
                0.02, 1e-15);
    CHECK_WHY("MBS.HAZARD(\"dunsky-ho\";\"fcio\";700)", "fico");
    CHECK_WHY("MBS.HAZARD(\"dunsky-ho\";\"fico\";\"high\")", "fico: ");
    CHECK_WHY("MBS.HAZARD(\"dunksy-ho\")", "dunsky-ho");
}
