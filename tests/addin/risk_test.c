#include "addin/formula.h"

static void start_with_pool(void) {
    start_calc();
    set_cell(1, "MBS.POOL(1E6;7%;360;\"severity\";30%)");
    set_cell(2, "MBS.MARKET(5%;\"hull-white\";\"paths\";64)");
}

TEST(risk_and_duration_cells_share_their_runs) {
    start_with_pool();
    const double duration = number_of("MBS.RISK(A1;\"dunsky-ho\";A2;101;\"row\";\"duration\")");
    const size_t made = cache_usage().made;
    CHECK(number_of("MBS.DURATION(A1;\"dunsky-ho\";A2;101)") == duration);
    CHECK(table_of("MBS.RISK(A1;\"dunsky-ho\";A2;99)").rows == 21);
    CHECK(cache_usage().made == made);
}

TEST(a_tranche_has_a_risk_report_of_its_own) {
    start_with_pool();
    set_cell(3, "MBS.DEAL(A1;{\"name\";\"type\"|\"O\";\"PO\"|\"I\";\"IO\"})");
    CHECK(number_of("MBS.RISK(MBS.TRANCHE(A3;\"I\");\"dunsky-ho\";A2;18;\"row\";\"duration\")") <
          0);
    CHECK(
        number_of(
            "MBS.RISK(MBS.TRANCHE(A3;\"O\");\"dunsky-ho\";A2;82;\"row\";\"prepay sensitivity\")") >
        0);
    CHECK_GIVES("MBS.RISK(MBS.TRANCHE(A3;\"O\");\"dunsky-ho\";A2;82;\"row\";\"expected loss\")",
                number_of("MBS.RISK(A1;\"dunsky-ho\";A2;100;\"row\";\"expected loss\")"), 1e-12);
}

TEST(a_rise_in_rates_costs_a_zero_its_remaining_duration) {
    start_with_pool();
    set_cell(3, "MBS.LOAN(1;0%;120;\"interest only\";120)");
    const mbs_table table = table_of("MBS.HORIZON(A3;\"0 CPR\";A2;60;12;{0;100})");
    const double ratio = mbs_table_at(&table, 2, 5)->number / mbs_table_at(&table, 1, 5)->number;
    CHECK_NEAR(ratio, 0.913931185271228, 1e-12); /* exp(−0.01 × 9) */
    CHECK_WHY("MBS.HORIZON(A3;\"0 CPR\";A2;60;12;1%)", "type 100");
    CHECK_WHY("MBS.HORIZON(A3;\"0 CPR\";A2;60;121;0)", "from 1 to the security's 120 months");
}

TEST(an_input_at_its_limit_has_a_one_sided_sensitivity) {
    start_with_pool();
    set_cell(3, "MBS.WITH(A2;\"volatility\";500)");
    set_cell(4, "MBS.OAS(A1;\"richard-roll\";A3;101)");
    const double lower =
        number_of("MBS.VALUE(A1;\"richard-roll\";MBS.WITH(A2;\"volatility\";450);A4)");
    CHECK_GIVES("MBS.RISK(A1;\"richard-roll\";A3;101;\"row\";\"vega\")", (101 - lower) / 10, 1e-8);

    set_cell(3, "MBS.MODEL(\"1 PSA\";\"prepay scale\";100)");
    set_cell(4, "MBS.OAS(A1;A3;A2;101)");
    const double slower = number_of("MBS.VALUE(A1;MBS.WITH(A3;\"prepay scale\";90);A2;A4)");
    CHECK_GIVES("MBS.RISK(A1;A3;A2;101;\"row\";\"prepay sensitivity\")", (101 - slower) / 10, 1e-8);
}

TEST(a_figure_that_does_not_exist_leaves_the_rest_of_the_report) {
    start_with_pool();
    /* The inverse earns only when the index is below 4%, which the forward path never is. */
    set_cell(3, "MBS.DEAL(A1;{\"name\";\"type\";\"size\";\"margin\"|\"A\";\"SEQ\";999000;\"\"|"
                "\"I\";\"INVERSE\";1000;400})");
    set_cell(4, "MBS.TRANCHE(A3;\"I\")");
    set_cell(5, "MBS.VALUE(A4;\"6 CPR 0.1 CDR\";A2;30)");
    CHECK_GIVES("MBS.RISK(A4;\"6 CPR 0.1 CDR\";A2;A5;\"row\";\"oas\")", 30, 1e-6);
    CHECK_WHY("MBS.RISK(A4;\"6 CPR 0.1 CDR\";A2;A5;\"row\";\"option cost\")",
              "there is no option cost");
    CHECK_WHY("MBS.RISK(A4;\"6 CPR 0.1 CDR\";A2;A5;\"row\";\"wal\")", "there is no wal");
    const mbs_table report = table_of("MBS.RISK(A4;\"6 CPR 0.1 CDR\";A2;A5)");
    CHECK(mbs_cell_is_blank(*mbs_table_at(&report, 3, 1)));
}

TEST(a_bump_past_the_largest_shift_is_named_as_the_cause) {
    start_with_pool();
    CHECK_WHY("MBS.RISK(A1;\"6 CPR\";MBS.WITH(A2;\"shift\";2000);60)",
              "moved a further 25 bp: shift is 2025 bp");
}
