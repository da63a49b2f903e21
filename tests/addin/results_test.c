#include "addin/formula.h"
#include "sheet/results.h"

#include <math.h>

TEST(column_and_row_pick_from_a_table) {
    start_calc();
    set_cell(1, "MBS.LOAN(1200;0%;12)");
    const mbs_table whole = table_of("MBS.CASHFLOWS(A1;\"0 CPR\")");
    CHECK(whole.rows == 13 && whole.columns == 10);
    CHECK_CONTAINS(mbs_table_at(&whole, 0, 9)->text, "cash");

    const mbs_table column = table_of("MBS.CASHFLOWS(A1;\"0 CPR\";\"column\";\"Balance\")");
    CHECK(column.rows == 12 && column.columns == 1);
    CHECK_NEAR(column.cells[0].number, 1100, 1e-9);

    const mbs_table row = table_of("MBS.CASHFLOWS(A1;\"0 CPR\";\"row\";3)");
    CHECK(row.rows == 1 && row.columns == 10 && row.cells[0].number == 3);
    CHECK_GIVES("MBS.CASHFLOWS(A1;\"0 CPR\";\"row\";\"3\";\"column\";\"balance\")", 900, 1e-9);

    CHECK_WHY("MBS.CASHFLOWS(A1;\"0 CPR\";\"row\";13)", "no row 13; use one of: 1, 2, 3,");
    CHECK_WHY("MBS.CASHFLOWS(MBS.LOAN(1;6%;360);\"0 CPR\";\"row\";0)", "1, 2 ... 360");
    CHECK_WHY("MBS.CASHFLOWS(A1;\"0 CPR\";\"column\";\"intrest\")", "did you mean \"interest\"");
}

TEST(ranges_map_to_the_same_shape) {
    start_calc();
    const mbs_table grid = table_of("MBS.PSA({1|\"\"|30};{100;200})");
    REQUIRE(grid.rows == 3 && grid.columns == 2);
    CHECK_NEAR(mbs_table_at(&grid, 0, 1)->number, 0.004, 1e-15);
    CHECK(mbs_cell_is_blank(*mbs_table_at(&grid, 1, 0)));
    CHECK_NEAR(mbs_table_at(&grid, 2, 0)->number, 0.06, 1e-15);

    CHECK_NEAR(table_of("MBS.CPR(MBS.SMM({6%;8%}))").cells[1].number, 0.08, 1e-15);
    CHECK_NEAR(table_of("MBS.SDA({30;200})").cells[1].number, 0.0003, 1e-15);
    CHECK_NEAR(table_of("MBS.DISCOUNT(6%;{0|0.5})").cells[1].number, 1 / 1.03, 1e-15);
    CHECK_WHY("MBS.SMM({6%|8})", "row 2, column 1: annual is 8");
    CHECK_WHY("MBS.PSA({1|2|3};{100|200})", "give ranges of one shape");
}

TEST(no_cell_gets_a_number_that_is_not_finite) {
    const sheet_function function = {.name = "TEST"};
    sheet_call call = {.function = &function, .arena = test_arena, .error = test_error};
    REQUIRE_OK(sheet_return_number(&call, NAN));
    CHECK_FAILS(sheet_finish_result(&call), "no finite result");
    REQUIRE_OK(sheet_return_report(&call, &(sheet_report_line){"wal", INFINITY}, 1));
    CHECK_FAILS(sheet_finish_result(&call), "no finite result");
}

TEST(a_reason_keeps_its_code) {
    start_calc();
    const int code = evaluate("MBS.SMM(6)").error_code;
    CHECK(code >= 7001);
    CHECK(evaluate("MBS.SMM(7)").error_code != code);
    CHECK(evaluate("MBS.SMM(6)").error_code == code);
}

TEST(when_codes_run_out_the_longest_unused_is_taken) {
    sheet_reasons *reasons = sheet_reasons_open();
    REQUIRE(reasons);
    const mbs_error recurring = {MBS_BAD_INPUT, "recurring"};
    const int code = sheet_reasons_code(reasons, &recurring);
    int highest = 0;
    for (int i = 0; i < SHEET_CODE_COUNT + 10; i++) {
        mbs_error_set(test_error, MBS_BAD_INPUT, "reason %d", i);
        const int given = sheet_reasons_code(reasons, i == 100 ? &recurring : test_error);
        highest = given > highest ? given : highest;
    }
    CHECK(highest == SHEET_FIRST_CODE + SHEET_CODE_COUNT - 1);
    CHECK_CONTAINS(sheet_reasons_explain(reasons, code), "recurring");
    sheet_reasons_close(reasons);
}

TEST(why_explains_other_cells_too) {
    start_calc();
    CHECK_CONTAINS(text_of("MBS.WHY(#DIV/0!)"), "divides by zero");
    CHECK_CONTAINS(text_of("MBS.WHY(\"pool:0123456789abcdef 1m\")"), "unknown handle");
    CHECK(text_of("MBS.WHY(MBS.MODEL(\"dunsky-ho\"))")[0] != '\0');
    CHECK(same_text("MBS.WHY(MBS.LOAN(200000;7%;360))", "\"\""));
    CHECK(same_text("MBS.WHY(7002)", "\"\""));
    CHECK(same_text("MBS.WHY(A9)", "\"\""));
}

TEST(settings_come_from_the_environment) {
    start_calc_with("PAYDOWN_KERNEL", "reference");
    CHECK_CONTAINS(text_of("MBS.VERSION()"), "reference");
    start_calc_with("PAYDOWN_KERNEL", "fastest");
    CHECK_WHY("MBS.VERSION()", "set it to reference, portable,");
    start_calc_with("PAYDOWN_CACHE_MB", "lots");
    CHECK_WHY("MBS.PSA(1)", "PAYDOWN_CACHE_MB is \"lots\"");
}
