#include "addin/formula.h"

#define LOAN_WITH(options) "MBS.LOAN(100000;6%;360;" options ")"
#define SHOWN(options, name) "MBS.SHOW(" LOAN_WITH(options) ";\"row\";\"" name "\")"

TEST(options_come_as_pairs_ranges_or_both) {
    start_calc();
    set_cell(1, LOAN_WITH("\"net\";5%;\"interest only\";60"));
    CHECK(same_text("A1", LOAN_WITH("{\"Interest_Only\";60|\"\";\"\"|\" NET \";5%}")));
    CHECK(same_text("A1", LOAN_WITH("\"net\";4%;{\"net\";5%|\"fico\";\"\"};\"interestonly\";60")));
    CHECK(same_text("A1", LOAN_WITH("{\"net\"};{\"5%\"};A9;;\"interest only\";\"60\"")));
    CHECK(same_text("A1", LOAN_WITH("{\"name\";\"value\"|\"net\";5%|\"interest only\";60}")));
}

TEST(booleans_dates_and_prices_are_read_as_typed) {
    start_calc();
    CHECK_GIVES(SHOWN("\"advance\";1", "advance"), 1, 0);
    CHECK_GIVES(SHOWN("\"advance\";\"true\"", "advance"), 1, 0);
    CHECK_WHY(LOAN_WITH("\"advance\";2"), "advance is 2; it must be TRUE or FALSE");

    set_cell(1, "MBS.CURVE(5%;\"date\";\"2006-06-01\")");
    CHECK(same_text("A1", "MBS.CURVE(5%;\"date\";38869)"));
    set_null_date((mbs_date){1904, 1, 1});
    CHECK(same_text("A1", "MBS.CURVE(5%;\"date\";37407)"));
    CHECK(same_text("MBS.CURVE(5%)", "MBS.CURVE(5%;\"date\";A9)"));

    set_cell(2, "MBS.LOAN(1;6%;360)");
    CHECK_GIVES("MBS.YIELD(A2;\"8 CPR\";\"101-16+\")",
                number_of("MBS.YIELD(A2;\"8 CPR\";101.515625)"), 0);
}

TEST(of_two_alternatives_the_later_wins) {
    start_calc();
    CHECK_GIVES(SHOWN("\"severity\";30%;\"recovery\";80%", "severity"), 0.2, 0);
    CHECK_GIVES(SHOWN("\"recovery\";80%;\"severity\";30%", "severity"), 0.3, 0);
    CHECK(same_text(LOAN_WITH("\"region\";\"West\";\"state\";\"NY\""),
                    LOAN_WITH("\"region\";\"northeast\"")));
    CHECK(same_text("MBS.MARKET(5%;;\"mortgage path\";{6%|7%};\"mortgage rate\";6%)",
                    "MBS.MARKET(5%;;\"mortgage rate\";6%)"));
}

TEST(a_bad_number_is_named_with_its_remedy) {
    start_calc();
    CHECK_WHY("MBS.LOAN(100000;6.5;360)", "type 6.5% or 0.065");
    CHECK_WHY(LOAN_WITH("\"recovery\";80"), "recovery is 80, which means 8000%; type 80% or 0.8");
    CHECK_WHY("MBS.MARKET(5)", "type 5% or 0.05");
    CHECK_WHY("MBS.LOAN(A9;6%;360)", "balance is 0 or an empty cell; it must be a number above 0");
    CHECK_WHY("MBS.LOAN(100000;6%)", "months left is missing");
    CHECK_WHY("MBS.LOAN(100000;6%;359.5)", "it must be a whole number from 1 to 600");
    CHECK_WHY("MBS.LOAN(100000;\"six\";360)", "rate is \"six\"; it must be a percentage");
    CHECK_WHY("MBS.LOAN(\"1,250\";6%;360)", "balance: ");
    CHECK_WHY("MBS.LOAN({1|2};6%;360)", "balance is a range of 2 by 1 cells");
    CHECK_WHY("MBS.MARKET(5%;;\"mortgage path\";A9)", "mortgage path is 0 or an empty cell");
    CHECK_WHY("MBS.PSA(1;\"150%\")", "speed is \"150%\"");
    CHECK_WHY("MBS.MARKET(5%;;\"volatility\";1%)", "in basis points; for 1% type 100");
    CHECK_WHY("MBS.MARKET(5%;;\"shift\";-0.25%)", "for -0.25% type -25");
}

TEST(a_bad_option_is_named_with_its_remedy) {
    start_calc();
    CHECK_WHY(LOAN_WITH("\"severty\";20%"), "did you mean \"severity\"?");
    CHECK_WHY(LOAN_WITH("\"zzzzzz\";1"), "use one of: net, age");
    CHECK_WHY(LOAN_WITH("\"net\""), "option \"net\" has no value");
    CHECK_WHY(LOAN_WITH("5%"), "argument 4 is 0.05, where the name of an option belongs");
    CHECK_WHY(LOAN_WITH("\"rate\";5%"), "rate is an argument, not an option");
    CHECK_WHY(LOAN_WITH("{\"net\";5%;1}"), "give two columns");
    CHECK_WHY(LOAN_WITH("{\"net\";5%|\"\";3}"), "row 2 of the options has no name");
    CHECK_WHY("MBS.CURVE(5%;\"type\";\"spot\")", "one of \"par\" or \"zero\"");
    CHECK_WHY("MBS.SMM(1%;2)", "too many for MBS.SMM(annual)");
}

TEST(swapped_arguments_are_shown_the_right_order) {
    start_calc();
    set_cell(1, "MBS.LOAN(1;6%;360)");
    set_cell(2, "MBS.MARKET(5%)");
    const char *order = "MBS.OAS(security; behavior; market; price; options)";
    CHECK_WHY("MBS.OAS(A1;A2;\"8 CPR\";100)", "behavior is a market handle; it must be a model");
    CHECK_WHY("MBS.OAS(A1;A2;\"8 CPR\";100)", order);
    CHECK_WHY("MBS.OAS(\"8 CPR\";A1;A2;100)", order);
    CHECK_WHY("MBS.OAS(A1;\"8 CPR\";100;A2)", order);
    CHECK_WHY("MBS.LOAN(6%;100000;360)", "MBS.LOAN(balance; rate; months left; options)");
    CHECK_WHY("MBS.LOAN(100000;360;6%)", "check the order");
    CHECK_WHY("MBS.POOL(1;6%;\"net\";5%)", "check the order");
}

TEST(options_may_take_the_place_of_an_optional_argument) {
    start_calc();
    set_cell(1, "MBS.MARKET(5%;\"hull-white\";\"paths\";64)");
    CHECK(same_text("A1", "MBS.MARKET(5%;\"paths\";64)"));
    CHECK(same_text("A1", "MBS.MARKET(5%;{\"paths\";64})"));
}

TEST(true_is_not_taken_for_one_month) {
    start_calc();
    CHECK_WHY("MBS.LOAN(1;6%;360;\"interest only\";1)", "TRUE; give the months");
    CHECK_WHY("MBS.POOL(1;6%;360;\"balloon\";1)", "TRUE; give the months");
}
