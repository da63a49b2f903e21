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
