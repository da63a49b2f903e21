#include "addin/formula.h"
#include "functions/common.h"

TEST(the_economys_declared_defaults_are_the_librarys) {
    start_calc();
    const mbs_market_settings defaults = mbs_market_defaults();
    const char *plain = "MBS.MARKET(5%)";
    char formula[128];
    mbs_format(formula, sizeof formula,
               "MBS.MARKET(5%%;;\"hpa\";%g%%;\"unemployment\";%g%%;\"divorce\";%g)",
               100 * defaults.hpa.values[0], 100 * defaults.unemployment.values[0],
               defaults.divorce.values[0]);
    CHECK(same_text(plain, formula));
    CHECK(!same_text(plain, "MBS.MARKET(5%;;\"hpa\";{-5;0;3})"));
    set_cell(1, plain);
    CHECK_GIVES("MBS.SHOW(A1;\"row\";\"hpa\")", 0.03, 0);
}

TEST(slips_in_the_economy_are_explained) {
    start_calc();
    CHECK_WHY("MBS.MARKET(5%;;\"unemployment\";7)", "type 7% or 0.07");
    CHECK_WHY("MBS.MARKET(5%;;\"hpa\";0.5)", "type 0.5% or 0.005");
    CHECK_WHY("MBS.MARKET(5%;;\"history\";6.5)", "type 6.5% or 0.065");
    CHECK_WHY("MBS.MARKET(5%;;\"divorce\";6%)", "divorce is 0.06");
    CHECK_WHY("MBS.MARKET(5%;;\"house prices\";{100;110})", "two dates");
    CHECK_WHY("MBS.MARKET(5%;;\"history\";{38838;6|38869;0})", "history on 2006-06-01 is 0%");
    CHECK_WHY("MBS.MARKET(MBS.CURVE(5%;\"date\";\"2010-01-04\");;\"history\";{38838;6|38869;7})",
              "history ends on 2006-06-01");
}

TEST(why_warns_of_ho_lee_near_zero_rates) {
    start_calc();
    set_cell(1, "MBS.MARKET(0.1%;\"ho-lee-2f\")");
    CHECK_CONTAINS(text_of("MBS.WHY(A1)"), "no volatility");
    set_cell(1, "MBS.MARKET(2%;\"ho-lee-2f\";\"shift\";-200)");
    CHECK_CONTAINS(text_of("MBS.WHY(A1)"), "no volatility");
    set_cell(1, "MBS.MARKET(2%;\"ho-lee-2f\")");
    CHECK(*text_of("MBS.WHY(A1)") == '\0');
    set_cell(1, "MBS.MARKET(0.1%)");
    CHECK(*text_of("MBS.WHY(A1)") == '\0');
}

TEST(a_rate_model_answers_to_its_name_in_the_literature) {
    start_calc();
    CHECK(same_text("MBS.MARKET(4%;\"G2++\")", "MBS.MARKET(4%;\"g2\")"));
    CHECK(same_text("MBS.MARKET(4%;\"Ho Lee\")", "MBS.MARKET(4%;\"ho-lee-2f\")"));
    CHECK(same_text("MBS.MARKET(4%;\"Cox-Ingersoll-Ross\")", "MBS.MARKET(4%;\"cir\")"));
}
