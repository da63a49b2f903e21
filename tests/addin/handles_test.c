#include "addin/formula.h"

TEST(equal_inputs_give_equal_handles) {
    start_calc();
    set_cell(1, "MBS.POOL(4E8;6.285%;357;\"severity\";20%;\"delay\";24)");
    CHECK(same_text("A1", "MBS.POOL(\"400000000\";0.06285;357;\"delay\";\"Fannie Mae\";"
                          "\"fico\";720;\"recovery\";80%)"));
    CHECK(!same_text("A1", "MBS.POOL(4E8;6.285%;357;\"severity\";20%;\"lag\";24)"));
    CHECK(same_text("MBS.MODEL(\" 165  psa\")", "MBS.MODEL(\"165 PSA\")"));
    CHECK(same_text("MBS.MARKET(5%)",
                    "MBS.MARKET(MBS.CURVE(5%);\"Hull White\";\"volatility\";100;\"shift\";0)"));
    CHECK(same_text("MBS.CURVE({1;4%|10;5%})", "MBS.CURVE({1;4%|10;5%|\"\";\"\"})"));
    CHECK(!same_text("MBS.CURVE({1;4%|10;5%})", "MBS.CURVE({1;4%|10;5.1%})"));
}

TEST(a_handle_is_unknown_until_its_cell_is_recalculated) {
    start_calc();
    char use[200];
    mbs_format(use, sizeof use, "MBS.WAL(\"%s\";\"0 CPR\")", text_of("MBS.LOAN(1;0%;11)"));
    start_calc();
    CHECK_WHY(use, "unknown handle; refer to the cell");
    evaluate("MBS.LOAN(1;0%;11)");
    CHECK_GIVES(use, 0.5, 1e-12);
}

TEST(with_gives_what_the_constructor_would) {
    start_calc();
    set_cell(1, "MBS.LOAN(1;6%;360;\"severity\";30%)");
    CHECK(same_text("MBS.WITH(A1)", "A1"));
    CHECK(same_text("MBS.WITH(A1;\"months left\";180;{\"recovery\";100%|\"age\";\"\"})",
                    "MBS.LOAN(1;6%;180)"));
    CHECK_GIVES("MBS.SHOW(MBS.WITH(MBS.WITH(A1;\"net\";6%);\"rate\";7%);\"row\";\"net\")", 0.06, 0);
    CHECK_WHY("MBS.WITH(A1;\"shift\";25)", "MBS.LOAN has no option \"shift\"");
    CHECK_WHY("MBS.WITH(A1;\"rate\";7)", "type 7% or 0.07");

    set_cell(2, "MBS.CURVE({1;4%|10;5%})");
    CHECK(same_text("MBS.WITH(A2;\"type\";\"zero\")", "MBS.CURVE({1;4%|10;5%};\"type\";\"zero\")"));
    CHECK(same_text("MBS.WITH(MBS.MARKET(5%);\"curve\";A2)", "MBS.MARKET(A2)"));
    CHECK(same_text("MBS.WITH(MBS.MODEL(\"8 CPR\");\"source\";\"9 CPR\")", "MBS.MODEL(\"9 CPR\")"));
}

TEST(a_market_has_its_own_models_parameters) {
    start_calc();
    set_cell(1, "MBS.MARKET(5%;;\"volatility\";80)");
    CHECK_GIVES("MBS.SHOW(A1;\"row\";\"volatility\")", 80, 0);
    CHECK_GIVES("MBS.SHOW(A1;\"row\";\"mean reversion\")", 0.03, 0);
    CHECK(same_text("MBS.WITH(A1;\"rate model\";\"none\")", "MBS.MARKET(5%;\"none\")"));
    CHECK_WHY("MBS.SHOW(MBS.MARKET(5%;\"none\");\"row\";\"volatility\")", "there is no row");
    CHECK_WHY("MBS.MARKET(5%;\"ho-lee-2f\";\"mean reversion\";5%)", "mean reversion");
}

TEST(what_show_lists_can_be_given_back) {
    start_calc();
    set_cell(1, "MBS.POOL(1E6;7%;300;\"net\";6%;\"state\";\"TX\";\"advance\";1;\"lag\";12)");
    CHECK(same_text("MBS.WITH(MBS.POOL(1;1%;1);MBS.SHOW(A1))", "A1"));
    set_cell(2, "MBS.MARKET(5%;\"ho-lee-2f\";\"shift\";25)");
    CHECK(same_text("MBS.WITH(MBS.MARKET(4%);MBS.SHOW(A2))", "A2"));
}

TEST(a_model_shows_its_terms) {
    start_calc();
    const mbs_table table = table_of("MBS.SHOW(MBS.MODEL(MBS.MODEL(\"dunsky-ho\")))");
    CHECK(table.columns == 6 && table.rows > 100);
    CHECK_CONTAINS(table.cells[2].text, "coefficient");
}
