#include "addin/formula.h"

#include <string.h>

#define TWO_LOANS "{\"Owed\";\"rate\";\"WAM\";\"fico\"|100;5;360;9999|300;7;120;700}"
#define MAPPED "MBS.TAPE(" TWO_LOANS ";\"columns\";{\"balance\";\"Owed\"})"
#define SHOWN(name) "MBS.SHOW(A1;\"row\";\"" name "\")"

TEST(show_gives_a_tapes_weighted_averages_and_fills) {
    start_calc();
    set_cell(1, MAPPED);
    CHECK_GIVES(SHOWN("loans"), 2, 0);
    CHECK_GIVES(SHOWN("balance"), 400, 0);
    CHECK_GIVES(SHOWN("net"), 0.065, 1e-15);
    CHECK_GIVES(SHOWN("months left"), 180, 1e-12);
    CHECK_GIVES(SHOWN("fico"), 705, 1e-12);
    CHECK_GIVES(SHOWN("fico filled"), 1, 0);
}

TEST(with_changes_what_fills_a_tape) {
    start_calc();
    set_cell(1, "MBS.WITH(" MAPPED ";\"fico\";600;\"net\";4%;\"rate\";9%)");
    CHECK_GIVES(SHOWN("fico"), 675, 1e-12);
    CHECK_GIVES(SHOWN("net"), 0.04, 1e-15);
    CHECK_GIVES(SHOWN("rate"), 0.065, 1e-15);
    set_cell(1, "MBS.TAPE({\"UPB\"|100|200};\"rate\";6%;\"months left\";360)");
    CHECK_GIVES(SHOWN("rate filled"), 2, 0);
    CHECK_GIVES(SHOWN("net"), 0.06, 1e-15);
}

TEST(a_tape_explains_its_headings_and_adjustable_rates) {
    start_calc();
    CHECK_WHY("MBS.TAPE(" TWO_LOANS ")", "no heading for the balance");
    CHECK_WHY("MBS.TAPE(" TWO_LOANS ";\"columns\";{\"balanse\";\"Owed\"})", "such as \"balance\"");
    CHECK_WHY("MBS.TAPE(" TWO_LOANS ";\"columns\";{\"balance\";\"Due\"})", "no heading \"Due\"");
    set_cell(1, "MBS.TAPE({\"UPB\";\"rate\";\"WAM\";\"Product\"|1;5;9;\"5/1 ARM\"|1;5;9;\"FRM\"})");
    CHECK_CONTAINS(text_of("MBS.WHY(A1)"), "1 of 2 loans have an adjustable rate");
    set_cell(2, "MBS.WITH(A1;\"rate\";7%;\"fico\";650)");
    CHECK_CONTAINS(text_of("MBS.WHY(A2)"), "have their own rate, so that option");
    CHECK(!strstr(text_of("MBS.WHY(A2)"), "their own fico"));
}
