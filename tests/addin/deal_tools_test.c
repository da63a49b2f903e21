#include "addin/formula.h"

#include <math.h>

#define POOL "MBS.POOL(400;8.125%;357;\"net\";7.5%;\"age\";3)"
#define HEADINGS "{\"name\";\"type\";\"size\";\"low\";\"high\"|"
#define SUPPORT "|\"S\";\"SUP\";\"\";\"\";\"\"})"

/* A1 is the pool, A2 the deal and A3 its class P. */
static void start_with_deal(const char *deal) {
    start_calc();
    set_cell(1, POOL);
    set_cell(2, deal);
    set_cell(3, "MBS.TRANCHE(A2;\"P\")");
}

static double life_at(double speed) {
    char formula[80];
    mbs_format(formula, sizeof formula, "MBS.WAL(A3;\"%.2f PSA\")", speed);
    return number_of(formula);
}

TEST(the_largest_pac_has_its_band_as_its_collar) {
    start_with_deal("MBS.DEAL(A1;" HEADINGS "\"P\";\"PAC\";\"\";90;300" SUPPORT);
    CHECK_GIVES("MBS.COLLAR(A3;\"row\";\"low\")", 90, 0);
    CHECK_GIVES("MBS.COLLAR(A3;\"row\";\"high\")", 300, 0);
    CHECK_GIVES("MBS.PACSIZE(A1;200;200)", 400, 1e-9);
    CHECK_WHY("MBS.PACSIZE(A1;300;90)", "300");
    CHECK_WHY("MBS.COLLAR(MBS.TRANCHE(A2;\"S\"))", "class S is of type SUP");
    CHECK_WHY("MBS.COLLAR(A1)", "tranche");
}

TEST(a_short_pac_keeps_its_average_life_just_to_the_edges_of_its_collar) {
    start_with_deal("MBS.DEAL(A1;" HEADINGS "\"P\";\"PAC\";100;90;300" SUPPORT);
    const double low = number_of("MBS.COLLAR(A3;\"row\";\"low\")");
    const double high = number_of("MBS.COLLAR(A3;\"row\";\"high\")");
    CHECK(high > 400);
    CHECK_NEAR(life_at(low), life_at(200), 1e-9);
    CHECK_NEAR(life_at(high), life_at(200), 1e-9);
    CHECK(life_at(low - 0.01) > life_at(200) + 1e-9);
    CHECK(fabs(life_at(high + 0.01) - life_at(200)) > 1e-9);
}

TEST(decrement_at_no_prepayment_is_the_amortization_schedule) {
    start_calc();
    set_cell(1, "MBS.POOL(250;12%;30)");
    const mbs_table table = table_of("MBS.DECREMENT(A1;{0;100})");
    REQUIRE(table.rows == 6 && table.columns == 3);
    CHECK_CONTAINS(mbs_table_at(&table, 0, 2)->text, "100 PSA");
    CHECK_NEAR(mbs_table_at(&table, 1, 1)->number, 100, 0);
    CHECK_NEAR(mbs_table_at(&table, 2, 1)->number,
               100 * (1 - pow(1.01, -18)) / (1 - pow(1.01, -30)), 1e-10);
    CHECK_NEAR(mbs_table_at(&table, 4, 0)->number, 3, 0);
    CHECK_NEAR(mbs_table_at(&table, 4, 1)->number, 0, 0);
    CHECK_NEAR(mbs_table_at(&table, 5, 2)->number, number_of("MBS.WAL(A1;\"100 PSA\")"), 1e-12);
}

TEST(decrement_takes_speeds_and_columns_in_each_form) {
    start_calc();
    set_cell(1, POOL);
    const double percent =
        number_of("MBS.CASHFLOWS(A1;\"162.5 PSA\";\"row\";60;\"column\";\"balance\")") / 4;
    CHECK_GIVES("MBS.DECREMENT(A1;162.5;\"row\";5)", percent, 1e-10);
    CHECK_GIVES("MBS.DECREMENT(A1;\"162.5 psa\";\"row\";5)", percent, 1e-10);
    CHECK_GIVES("MBS.DECREMENT(A1;{0|\"\"|162.5};\"row\";5;\"column\";162.5)", percent, 1e-10);
    const size_t made = cache_usage().made;
    CHECK_GIVES("MBS.DECREMENT(A1;{0;162.5};\"row\";5;\"column\";\"162.5 PSA\")", percent, 1e-10);
    CHECK_GIVES("MBS.DECREMENT(A1;{0;162.5};\"row\";0;\"column\";0)", 100, 0);
    CHECK_GIVES("MBS.DECREMENT(A1;0;\"row\";0)", 100, 0);
    CHECK(cache_usage().made <= made + 1);
    CHECK_WHY("MBS.DECREMENT(A1;{1;2|3;4})", "one row or one column");
    CHECK_WHY("MBS.DECREMENT(A1;\"8 CPR\")", "is not a PSA speed");
    CHECK_WHY("MBS.DECREMENT(A1;{100;-5})", "-5");
    CHECK_WHY("MBS.DECREMENT(A1;100;\"column\";200)", "100 PSA");
}

TEST(an_io_declines_with_its_notional) {
    start_with_deal("MBS.DEAL(A1;{\"name\";\"type\"|\"O\";\"PO\"|\"P\";\"IO\"})");
    CHECK_GIVES("MBS.DECREMENT(A3;200;\"row\";7)", number_of("MBS.DECREMENT(A1;200;\"row\";7)"),
                1e-10);
    CHECK_GIVES("MBS.DECREMENT(A3;200;\"row\";\"wal\")", number_of("MBS.WAL(A1;\"200 PSA\")"),
                1e-10);
}

TEST(a_speed_typed_as_a_percentage_is_not_taken_for_a_slow_one) {
    start_calc();
    set_cell(1, "MBS.POOL(1200;6%;120)");
    CHECK_WHY("MBS.PACSIZE(A1;100%;300%)", "type 100 for 100% PSA");
    CHECK_WHY("MBS.DECREMENT(A1;300%)", "type 300 for 300% PSA");
    CHECK_GIVES("MBS.PACSIZE(A1;\"3 PSA\";\"3 PSA\")", 1200, 1e-9);
}

TEST(balances_need_no_market_unless_a_floater_can_move_them) {
    start_calc();
    set_cell(1, "MBS.POOL(1200;6%;120)");
    set_cell(
        2, "MBS.DEAL(A1;{\"name\";\"type\";\"size\";\"low\";\"high\"|\"P\";\"PAC II\";\"\";100;300|"
           "\"F\";\"FLOAT\";\"\";\"\";\"\"})");
    CHECK_GIVES("MBS.COLLAR(MBS.TRANCHE(A2;\"P\");\"row\";\"high\")", 300, 0.005);
    set_cell(3, "MBS.DEAL(A1;{\"F\";\"FLOAT\";900|\"I\";\"INVERSE\";300})");
    CHECK_GIVES("MBS.DECREMENT(MBS.TRANCHE(A3;\"I\");150;\"row\";\"wal\";\"column\";150)",
                number_of("MBS.WAL(A1;\"150 PSA\")"), 1e-9);
    set_cell(4, "MBS.DEAL(A1;{\"F\";\"FLOAT\";900|\"Z\";\"Z\";300})");
    CHECK_WHY("MBS.DECREMENT(MBS.TRANCHE(A4;\"Z\");150)", "class F floats");
}
