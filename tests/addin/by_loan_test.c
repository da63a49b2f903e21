/* A tape in every function, against its loans. */
#include "addin/formula.h"

#include <math.h>

#define HEADINGS "\"id\";\"balance\";\"rate\";\"months left\";\"age\";\"fico\";\"ltv\""
#define TAPE(rows) "MBS.TAPE({" HEADINGS "|" rows "};\"severity\";30%)"
#define FIRST "\"007\";100000;0.06;360;0;640;0.9"
#define SECOND "\"100000000012\";300000;0.07;120;60;760;0.6"
#define MODELED ";\"dunsky-ho\";A4"
#define FLOW(security, column)                                                                     \
    "MBS.CASHFLOWS(" security ";\"150 PSA 2 CDR\";\"row\";9;\"column\";\"" column "\")"
#define BY_LOAN(options) "MBS.BYLOAN(A3" MODELED ";101;" options ")"
#define OF_SECOND(column) "\"row\";100000000012;\"column\";\"" column "\""

/* A1 and A2 are the loans of the tape in A3, and A4 is a market. */
static void type_tape(void) {
    start_calc();
    set_cell(1, "MBS.LOAN(100000;6%;360;\"fico\";640;\"ltv\";90%;\"severity\";30%)");
    set_cell(2, "MBS.LOAN(300000;7%;120;\"age\";60;\"fico\";760;\"ltv\";60%;\"severity\";30%)");
    set_cell(3, TAPE(FIRST "|" SECOND));
    set_cell(4, "MBS.MARKET(5%;\"hull-white\";\"paths\";128)");
}

/* `formula` has the security in A9. */
static double number_for(const char *security, const char *formula) {
    set_cell(9, security);
    return number_of(formula);
}

TEST(a_tapes_prices_are_its_loans_weighted_by_balance) {
    const char *const formulas[] = {
        "MBS.PRICE(A9;\"150 PSA\";6%)",
        "MBS.WAL(A9;\"150 PSA\")",
        "MBS.VALUE(A9" MODELED ";80)",
    };
    type_tape();
    for (size_t i = 0; i < MBS_COUNT(formulas); i++) {
        const double mean = (number_for("A1", formulas[i]) + 3 * number_for("A2", formulas[i])) / 4;
        CHECK_NEAR(number_for("A3", formulas[i]), mean, 1e-10 * mean);
    }
    CHECK_GIVES(FLOW("A3", "cash"), number_of(FLOW("A1", "cash")) + number_of(FLOW("A2", "cash")),
                1e-8);
}

TEST(a_tapes_smm_is_weighted_by_scheduled_balance) {
    const char *balance = "MBS.CASHFLOWS(A9;\"0 CPR\";\"row\";1;\"column\";\"balance\")";
    const char *smm = "MBS.SPEEDS(A9" MODELED ";\"row\";1;\"column\";\"smm\")";
    type_tape();
    const double prepaid = number_for("A1", balance) * number_for("A1", smm) +
                           number_for("A2", balance) * number_for("A2", smm);
    CHECK_NEAR(number_for("A3", smm), prepaid / number_for("A3", balance), 1e-12);
}

TEST(a_loan_cut_into_a_tape_measures_as_it_did_whole) {
    const char *const formulas[] = {
        "MBS.YIELD(A9;\"150 PSA\";101)",
        "MBS.MEASURES(A9;\"150 PSA\";101;\"row\";\"convexity\")",
        "MBS.IMPLIEDPSA(A9;102;5.5%)",
        "MBS.OAS(A9" MODELED ";101)",
        "MBS.DURATION(A9" MODELED ";101)",
        "MBS.CONVEXITY(A9" MODELED ";101)",
        "MBS.GUARANTEE(A9" MODELED ";101;80%)",
        "MBS.RISK(A9" MODELED ";101;\"row\";\"wal deviation\")",
        "MBS.HORIZON(A9" MODELED ";101;12;0;\"row\";0;\"column\";\"total return\")",
        "MBS.DECREMENT(A9;{100;300};\"row\";\"wal\";\"column\";300)",
        "MBS.PACSIZE(A9;100;300)",
        "MBS.REALIZED(A9;180000;12;\"row\";\"psa\")",
        ("MBS.OAS(MBS.TRANCHE(MBS.DEAL(A9;{\"name\";\"type\";\"size\"|\"A\";\"SEQ\";150000|"
         "\"B\";\"SEQ\";50000});\"B\")" MODELED ";101)"),
        ("MBS.COLLAR(MBS.TRANCHE(MBS.DEAL(A9;{\"name\";\"type\";\"low\";\"high\"|"
         "\"P\";\"PAC\";90;300|\"S\";\"SUP\";\"\";\"\"});\"P\");\"row\";\"high\")"),
    };
    type_tape();
    set_cell(1, "MBS.WITH(A1;\"balance\";200000;\"loan size\";100000)");
    set_cell(3, TAPE(FIRST "|\"8\";100000;0.06;360;0;640;0.9"));
    for (size_t i = 0; i < MBS_COUNT(formulas); i++) {
        const double whole = number_for("A1", formulas[i]);
        test_near(number_for("A3", formulas[i]), whole, 1e-7 * fabs(whole), formulas[i], __FILE__,
                  __LINE__);
    }
}

TEST(a_tapes_realized_speed_outlasts_its_shortest_loan) {
    type_tape();
    set_cell(5, "MBS.CASHFLOWS(A3;\"150 PSA\";\"row\";130;\"column\";\"balance\")");
    CHECK_GIVES("MBS.REALIZED(A3;A5;130;\"row\";\"psa\")", 150, 1e-6);
    CHECK_WHY("MBS.REALIZED(A3;1;360)", "fewer than the 360 months");
}

TEST(each_loan_gets_what_it_would_alone) {
    type_tape();
    CHECK_GIVES(BY_LOAN(OF_SECOND("oas") ";\"settle\";\"2024-03-20\""),
                number_of("MBS.OAS(A2" MODELED ";101;\"settle\";\"2024-03-20\")"), 1e-6);
    CHECK_GIVES(BY_LOAN(OF_SECOND("wal")), number_of("MBS.RISK(A2" MODELED ";101;\"row\";\"wal\")"),
                1e-3);
    CHECK_GIVES(BY_LOAN(OF_SECOND("expected loss")),
                number_of("MBS.RISK(A2" MODELED ";101;\"row\";\"expected loss\")"), 1e-12);
    CHECK_GIVES(BY_LOAN(OF_SECOND("premium") ";\"recovery\";0"),
                number_of("MBS.GUARANTEE(A2" MODELED ";101;0)"), 1e-6);
    CHECK_GIVES(BY_LOAN(OF_SECOND("duration") ";\"bump\";50"),
                number_of("MBS.DURATION(A2" MODELED ";101;\"bump\";50)"), 1e-8);
    CHECK(table_of("MBS.BYLOAN(A3" MODELED ";101)").columns == 4);
    const mbs_table table = table_of(BY_LOAN("\"recovery\";80%;\"duration\";1"));
    REQUIRE(table.rows == 3 && table.columns == 6);
    CHECK_CONTAINS(mbs_table_at(&table, 1, 0)->text, "007");
    CHECK_WHY(BY_LOAN("\"column\";\"premium\""), "needs a recovery");
}

TEST(an_id_is_found_as_text_or_as_a_number) {
    type_tape();
    CHECK_CONTAINS(text_of(BY_LOAN("\"row\";7;\"column\";\"id\"")), "007");
    CHECK_CONTAINS(text_of(BY_LOAN("\"row\";\"007\";\"column\";\"id\"")), "007");
    CHECK_WHY(BY_LOAN("\"row\";100000000013"), "there is no row");
    set_cell(3, TAPE(FIRST "|\"7\";1000;0.06;360;0;640;0.9"));
    CHECK_WHY(BY_LOAN("\"row\";7"), "give the id as text");
}

TEST(cells_that_pick_single_values_share_one_run) {
    type_tape();
    number_of(BY_LOAN(OF_SECOND("premium") ";\"recovery\";80%"));
    const size_t made = cache_usage().made;
    number_of(BY_LOAN("\"row\";7;\"column\";\"oas\";\"recovery\";80%"));
    CHECK(cache_usage().made == made);
    CHECK_WHY("MBS.GUARANTEEFIT(A3" MODELED ";101;80%)", "2 of the 2 loans");
    CHECK(cache_usage().made == made + 1);
}

TEST(a_warning_counts_the_loans_outside_and_names_the_first) {
    type_tape();
    set_cell(3, TAPE(FIRST "|\"old\";1000;0.06;60;300;640;0.9|\"older\";1000;0.06;50;310;640;0.9"));
    set_cell(5, "MBS.OAS(A3" MODELED ";101)");
    CHECK_CONTAINS(text_of("MBS.WHY(A5)"), "2 of 3; the first is loan");
    CHECK_CONTAINS(text_of("MBS.WHY(A5)"), "age is 300");
    CHECK_CONTAINS(text_of("MBS.WHY(A3)"), "some loans are outside the sample of");
}

static double last_share, value_meanwhile;

static void value_again(void *context, double done) {
    (void)context;
    last_share = done;
    value_meanwhile = number_of("MBS.VALUE(A3" MODELED ";80)");
}

TEST(a_formula_can_run_while_another_shows_its_progress) {
    type_tape();
    set_progress(value_again);
    const double value = number_of("MBS.VALUE(A3" MODELED ";80)");
    CHECK(last_share > 0 && last_share <= 1);
    CHECK_NEAR(value_meanwhile, value, 0);
}
