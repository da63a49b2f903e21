#include "addin/formula.h"

#include <string.h>

#define DEAL(table) "MBS.DEAL(A1;" table ")"
#define SCHEDULED(table, schedule) DEAL(table ";\"schedule\";" schedule)
#define TERM(deal, name, column) "MBS.SHOW(" deal ";\"row\";\"" name "\";\"column\";\"" column "\")"
#define FLOW(deal, name, month, column)                                                            \
    "MBS.CASHFLOWS(MBS.TRANCHE(" deal ";\"" name "\");\"0 CPR\";\"row\";" #month                   \
    ";\"column\";\"" column "\")"
#define FLOATER(index, margin)                                                                     \
    DEAL("{\"name\";\"type\";\"size\";\"index\";\"margin\";\"cap\"|\"F\";\"FLOAT\";600;" index     \
         ";" margin ";9%|\"I\";\"INVERSE\";600;\"\";\"\";\"\"}")
#define PAC_AND_TAC "{\"P\";\"PAC\";300|2;\"TAC\";10|\"S\";\"SUP\";\"\"}"
#define PAC_OF(size) "{\"P\";\"PAC\";" size "|\"S\";\"SUP\";900}"

/* A2 repays 100 a month at 0 CPR. */
static void start_with_pools(void) {
    start_calc();
    set_cell(1, "MBS.POOL(1200;6%;120)");
    set_cell(2, "MBS.POOL(1200;0%;12)");
}

TEST(a_deals_headings_are_loose_and_in_any_order) {
    start_with_pools();
    set_cell(3, DEAL("{\"Deal 1\";\"\";\"\";\"\"|\"Balance\";1200;\"\";\"\"|\"\";\"\";\"\";\"\"|"
                     "\"Coupon (%)\";\" Tranche\";\"Par\";\"TYPE\"|5;1;\"$400.00\";\"sequential\"|"
                     "\"\";\" B \";\"\";\"Z\"|\"\";\"Total\";1200;\"\"}"));
    CHECK_CONTAINS(text_of("A3"), "2 classes 1.2k");
    CHECK_CONTAINS(text_of("MBS.TRANCHE(A3;1)"), "1 SEQ 400");
    CHECK_GIVES(TERM("A3", "1", "coupon"), 0.05, 1e-15);
    CHECK_GIVES(TERM("A3", "B", "coupon"), 0.06, 1e-15);
    CHECK_GIVES("MBS.SHOW(MBS.TRANCHE(A3;\"b\");\"row\";\"size\")", 800, 1e-9);
    CHECK_GIVES(FLOW("A3", "residual", 1, "interest"), 400 * 0.01 / 12, 1e-9);
    CHECK_GIVES(TERM("MBS.WITH(A3;\"collateral\";MBS.WITH(A1;\"balance\";2000))", "B", "size"),
                1600, 1e-9);
}

TEST(a_deals_table_names_the_cell_at_fault) {
    start_with_pools();
    CHECK_WHY(DEAL("{\"name\";\"type\";\"cupon\"|\"A\";\"SEQ\";5}"),
              "row 1, column 3: \"cupon\" is an unknown heading; did you mean \"coupon\"");
    CHECK_WHY(DEAL("{\"name\";\"tpye\"|\"A\";\"SEQ\"}"), "did you mean \"type\"");
    CHECK_WHY(DEAL("{\"name\";\"type\";\"Size ($m)\"|\"A\";\"SEQ\";5}"), "unknown heading");
    CHECK_WHY(DEAL("{\"name\";\"size\"|\"A\";5}"), "no heading \"type\"");
    CHECK_WHY(DEAL("{\"name\";\"type\";\"\"|\"A\";\"SEQ\";5}"),
              "row 2, column 3: 5 is under no heading");
    CHECK_WHY(DEAL("{\"A\";\"SQE\";200|\"B\";\"SEQ\";\"\"}"), "row 1, column 2");
    CHECK_WHY(DEAL("{\"A\";\"SEQ\"|\"B\";\"\"}"), "row 2, column 2: type is a blank");
    CHECK_WHY(DEAL("{\"\";\"SEQ\";200|\"B\";\"SEQ\";\"\"}"), "row 1, column 1: name is a blank");
    CHECK_WHY(DEAL("{\"A\";\"SEQ\";\"lots\"}"), "rows count from the top of the range");
    CHECK_WHY(DEAL("{\"A\";\"SEQ\";\"lots\"}"), "class A: row 1, column 3: size is \"lots\"");
    CHECK_WHY(DEAL("{\"A\";\"SEQ\nZ\"}"), "type is \"SEQ Z\"");
    CHECK_WHY(DEAL("{\"A\";\"SEQ\";200;5%|\"B\";\"SEQ\";\"\";5}"),
              "row 1, column 4: 0.05 could mean");
    CHECK_WHY(DEAL("7"), "no row has both a name and a type");
}

TEST(a_deals_speeds_are_psa) {
    start_with_pools();
    set_cell(
        3,
        DEAL(
            "{\"P\";\"PAC\";100;\"\";\"100 PSA\";\"300% psa\"|\"S\";\"SUP\";\"\";\"\";\"\";\"\"}"));
    CHECK_GIVES(TERM("A3", "P", "low"), 100, 0);
    CHECK_GIVES(TERM("A3", "P", "high"), 300, 0);
    CHECK_WHY(DEAL("{\"P\";\"PAC\";100;\"\";100;300%}"), "type 300 for 300% PSA");
    CHECK_WHY(DEAL("{\"P\";\"PAC\";100;\"\";\"6 CPR\";300}"), "type one PSA speed");
}

TEST(a_floaters_margin_is_in_basis_points) {
    start_with_pools();
    CHECK_GIVES(FLOW(FLOATER("4%", "50"), "F", 2, "interest"),
                0.045 / 12 * number_of(FLOW(FLOATER("4%", "50"), "F", 1, "balance")), 1e-9);
    CHECK_GIVES(TERM(FLOATER("\"SOFR\"", "\"0.5%\""), "F", "margin"), 50, 1e-9);
    CHECK_CONTAINS(text_of(TERM(FLOATER("\"10Y\"", "50"), "F", "index")), "10y");
    CHECK_GIVES(TERM(FLOATER("\"1M SOFR\"", "0.5%"), "F", "margin"), 50, 1e-9);
    CHECK_GIVES(TERM(FLOATER("\"30-Day Average SOFR\"", "\"2 bps\""), "F", "margin"), 2, 1e-9);
    CHECK_CONTAINS(text_of(TERM(FLOATER("\"10-Year CMT\"", "50"), "F", "index")), "10y");
    CHECK_WHY(FLOATER("\"\"", "0.24"), "type 24 for 0.24%");
    CHECK_WHY(FLOATER("\"\"", "1.25"), "type 125 for 1.25%");
    CHECK_WHY(FLOATER("\"prime\"", "50"), "use short, 2y, 10y, mortgage");
}

TEST(an_inverses_high_cap_does_not_put_the_table_in_percent) {
    start_with_pools();
    set_cell(3, DEAL("{\"name\";\"type\";\"size\";\"margin\";\"cap\"|\"F\";\"FLOAT\";1100;50;6.5%|"
                     "\"I\";\"INVERSE\";100;\"\";45%}"));
    CHECK_GIVES(TERM("A3", "F", "cap"), 0.065, 1e-15);
    CHECK_GIVES(TERM("A3", "I", "cap"), 0.45, 1e-15);
}

TEST(a_schedule_holds_balances_or_payments) {
    static const char *const deals[] = {
        "MBS.DEAL(A2;" PAC_OF("300") ";\"schedule\";{\"P\"|240|150|70|0})",
        "MBS.DEAL(A2;" PAC_OF("300") ";\"schedule\";{60|90|80|70})",
        "MBS.DEAL(A2;" PAC_OF("\"\"") ";\"schedule\";{\"Month\";\"p\"|0;300|1;240|2;150|3;70})",
        "MBS.DEAL(A2;" PAC_OF(
            "\"\"") ";\"schedule\";{1;60|2;90|3;80|4;70};\"schedule type\";\"principal\")",
        "MBS.DEAL(A2;" PAC_AND_TAC ";\"schedule\";{2;\"P\"|10;60|\"\";90|\"\";80|\"\";70})",
        "MBS.DEAL(A2;" PAC_OF(
            "300") ";\"schedule\";{\"P\";\"Notes\"|240;\"first\"|150;\"\"|70;\"\"})",
    };
    start_with_pools();
    for (size_t i = 0; i < MBS_COUNT(deals); i++) {
        set_cell(3, deals[i]);
        CHECK_GIVES(FLOW("A3", "P", 1, "principal"), 60, 1e-9);
        CHECK_GIVES(FLOW("A3", "P", 4, "principal"), 70, 1e-9);
        CHECK_GIVES(FLOW("A3", "S", 2, "principal"), 10, 1e-9);
    }
}

TEST(a_doubtful_schedule_is_refused) {
    start_with_pools();
    CHECK_WHY(SCHEDULED(PAC_OF("\"\""), "{60|90}"), "\"schedule type\"");
    CHECK_WHY(SCHEDULED(PAC_OF("300"), "{90|80|70}"), "add up to 240, not its size of 300");
    CHECK_WHY(SCHEDULED(PAC_OF("300"), "{\"month\";\"P\"|1;200|3;0}"), "row 3, column 1");
    CHECK_WHY(SCHEDULED(PAC_OF("300"), "{\"month\";\"P\"|0;250|1;0}"), "250 in month 0");
    CHECK_WHY(SCHEDULED(PAC_OF("300"), "{\"month\";\"P\"|1;\"\"|2;9}"),
              "follows a month with no amount");
    CHECK_WHY(SCHEDULED(PAC_OF("300"), "{200|\"\"|0}"), "row 2 is blank");
    CHECK_WHY(SCHEDULED(PAC_OF("300"), "{\"S\"|200|0}"), "\"S\" is not the name of a PAC or TAC");
}

TEST(a_deals_classes_share_one_simulation) {
    start_with_pools();
    set_cell(3, DEAL("{\"A\";\"SEQ\";400|\"B\";\"SEQ\";800}"));
    set_cell(4, "MBS.TRANCHE(A3;\"A\")");
    set_cell(5, "MBS.TRANCHE(A3;\"B\")");
    set_cell(6, "MBS.MARKET(5%;\"hull-white\";\"paths\";64)");
    const double first = number_of("MBS.VALUE(A4;\"dunsky-ho\";A6;50)");
    const size_t made = cache_usage().made;
    const double second = number_of("MBS.VALUE(A5;\"dunsky-ho\";A6;50)");
    CHECK(cache_usage().made == made && first != second);
    CHECK_GIVES("MBS.VALUE(A1;\"dunsky-ho\";A6;50)", (first + 2 * second) / 3, 1e-9);
    CHECK_WHY("MBS.SPEEDS(A4;\"8 CPR\";A6)", "collateral is a tranche handle");
    CHECK_WHY("MBS.WAL(A3;\"8 CPR\")", "tranche");
    CHECK_WHY("MBS.SHOW(A3;\"part\";\"terms\")", "has no parts");
}

#define INVERSE_FIRST(margin, multiplier)                                                          \
    DEAL("{\"name\";\"type\";\"size\";\"index\";\"margin\";\"cap\";\"multiplier\"|"                \
         "\"I\";\"INVERSE\";300;4%;" margin ";\"\";" multiplier                                    \
         "|\"F\";\"FLOAT\";900;4%;50;8%;\"\"}")

TEST(an_inverse_takes_its_terms_as_a_term_sheet_writes_them) {
    start_with_pools();
    const double interest = 300 * (0.225 - 3 * 0.04) / 12; /* 22.5% is 4 × 6% − 3 × 0.5% */
    CHECK_GIVES(FLOW(INVERSE_FIRST("\"\"", "\"\""), "I", 1, "interest"), interest, 1e-9);
    CHECK_GIVES(FLOW(INVERSE_FIRST("22.5%", "-3"), "I", 1, "interest"), interest, 1e-9);
    CHECK_GIVES(FLOW(INVERSE_FIRST("2250", "3"), "I", 1, "interest"), interest, 1e-9);
    CHECK_WHY(INVERSE_FIRST("22.5", "3"), "type 2250 for 22.5%");
}

TEST(a_blank_size_does_not_hide_sizes_in_other_units) {
    start_with_pools();
    set_cell(1, "MBS.POOL(4E8;6%;120)");
    CHECK_WHY(DEAL("{\"A\";\"SEQ\";60%|\"B\";\"SEQ\";\"\"}"), "add up to only 0.6");
    CHECK_WHY(DEAL("{\"A\";\"SEQ\";194.5|\"B\";\"SEQ\";\"\"}"), "not as shares or in millions");
    CHECK_GIVES(TERM(DEAL("{\"A\";\"senior\";3E8|\"B\";\"sub\";\"\"}"), "B", "size"), 1e8, 0);
}

TEST(a_class_named_for_its_type_says_it_once) {
    start_with_pools();
    const char *handle = text_of("MBS.TRANCHE(" DEAL("{\"IO\";\"IO\"|\"PO\";\"PO\"}") ";\"IO\")");
    CHECK_CONTAINS(handle, " IO 1.2k");
    CHECK(!strstr(handle, "IO IO"));
}

TEST(an_io_beside_a_floater_is_an_inverse_io) {
    start_with_pools();
    set_cell(3, DEAL("{\"name\";\"type\";\"index\";\"margin\";\"cap\"|\"F\";\"FLOAT\";4%;50;6%|"
                     "\"S\";\"IO\";\"\";\"\";\"\"}"));
    CHECK_GIVES(FLOW("A3", "S", 1, "interest"), 1200 * (0.055 - 0.04) / 12, 1e-9);
}
