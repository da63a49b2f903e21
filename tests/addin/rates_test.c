#include "addin/formula.h"

#include <math.h>

TEST(rates_without_volatility_are_the_forward_rates) {
    start_calc();
    set_cell(1, "MBS.MARKET(MBS.CURVE({\"1Y\";2|\"2Y\";4};\"type\";\"zero\");\"none\")");
    CHECK_GIVES("MBS.RATES(A1;\"column\";\"short\";\"row\";12)", 0.02, 1e-12);
    CHECK_GIVES("MBS.RATES(A1;\"column\";\"short high\";\"row\";13)", 0.06, 1e-12);
    CHECK_GIVES("MBS.RATES(A1;\"column\";\"discount\";\"row\";12)", exp(-0.02), 1e-12);
    CHECK_GIVES("MBS.RATES(A1;\"column\";\"10y low\";\"row\";1)", 2 * expm1(0.02), 1e-12);
    CHECK_GIVES("MBS.RATES(A1;\"path\";7;\"column\";\"short\";\"row\";13)", 0.06, 1e-12);
}

TEST(the_band_of_rates_is_that_of_the_normal_distribution) {
    start_calc();
    set_cell(1, "MBS.MARKET(5%;;\"mean reversion\";0;\"paths\";4096)");
    const double half_width = 1.644854 * 0.01 * sqrt(15);
    const double mean = number_of("MBS.RATES(A1;\"column\";\"short\";\"row\";181)");
    CHECK_GIVES("MBS.RATES(A1;\"column\";\"short low\";\"row\";181)", mean - half_width, 2e-3);
    CHECK_GIVES("MBS.RATES(A1;\"column\";\"short high\";\"row\";181)", mean + half_width, 2e-3);
}

TEST(rates_have_the_months_asked_for) {
    start_calc();
    set_cell(1, "MBS.MARKET(5%;;\"paths\";8)");
    CHECK(table_of("MBS.RATES(A1)").rows == 361);
    CHECK(table_of("MBS.RATES(A1;\"months\";1)").rows == 2);
    CHECK(table_of("MBS.RATES(A1;\"months\";600;\"path\";8)").rows == 601);
    CHECK_GIVES("MBS.RATES(A1;\"months\";600;\"column\";\"discount\";\"row\";600)",
                pow(1.025, -100), 1e-12);
    CHECK_WHY("MBS.RATES(A1;\"months\";601)", "600");
    CHECK_WHY("MBS.RATES(A1;\"path\";9)", "path is 9; give one from 1 to 8");
    CHECK_WHY("MBS.RATES(A1;\"path\";0)", "path");
}
