/* The Standard Formulas' and Fabozzi's printed speeds, cash flows, quotes and yields. */
#include "core/loan_fixtures.h"
#include "support/published.h"

#include <math.h>
#include <stdlib.h>

/* The standard prints working columns that a cash-flow table has no need of. */
enum {
    OPENING,
    PERFORMING,
    FORECLOSED,
    FACTOR,
    ACTUAL_AMORTIZATION,
    EXPECTED_AMORTIZATION,
    ADVANCED,
    CLOSED_OUT,
    EXPECTED_INTEREST,
    LOST_INTEREST,
    ACTUAL_INTEREST,
    GROSS_INTEREST,
    SMM,
    MDR,
    CDR,
    WORKING_COLUMNS
};

static const char *const working_names[WORKING_COLUMNS] = {
    "begin_bal", "perf_bal", "fcl",     "amort_factor", "act_am", "exp_am", "am_def", "adb",
    "exp_int",   "lost_int", "act_int", "gross_int",    "smm",    "mdr",    "cdr"};

typedef struct {
    double columns[WORKING_COLUMNS][MBS_MAX_MONTHS];
} workings;

/* They all follow from our columns by accounting alone. */
static void recover_workings(const mbs_loan *pool, const mbs_cashflows *cashflows, workings *out) {
    const double *const *flows = cashflows->flows;
    mbs_schedule schedule;
    mbs_amortize(pool, &schedule);
    const double *factor = schedule.at_age + pool->age;
    double performing = pool->balance;
    double foreclosed = 0;
    for (size_t m = 0; m < cashflows->months; m++) {
        const double defaulted = flows[MBS_DEFAULTED][m];
        const double surviving = factor[m + 1] / factor[m];
        const double amortized = (performing - defaulted) * (1 - surviving);
        out->columns[OPENING][m] = performing + foreclosed;
        out->columns[FACTOR][m] = factor[m + 1];
        out->columns[ACTUAL_AMORTIZATION][m] = amortized;
        out->columns[EXPECTED_AMORTIZATION][m] = flows[MBS_SCHEDULED][m];
        out->columns[ADVANCED][m] = flows[MBS_SCHEDULED][m] - amortized;
        out->columns[CLOSED_OUT][m] = flows[MBS_RECOVERED][m] + flows[MBS_LOSS][m];
        out->columns[EXPECTED_INTEREST][m] = flows[MBS_INTEREST][m];
        out->columns[LOST_INTEREST][m] = (defaulted + foreclosed) * pool->net / 12;
        out->columns[ACTUAL_INTEREST][m] = flows[MBS_INTEREST][m] - out->columns[LOST_INTEREST][m];
        out->columns[GROSS_INTEREST][m] = flows[MBS_INTEREST][m] * pool->rate / pool->net;
        out->columns[SMM][m] = flows[MBS_PREPAID][m] / (performing * surviving);
        out->columns[MDR][m] = defaulted / performing;
        out->columns[CDR][m] = mbs_annual_rate(defaulted / performing);
        performing -= defaulted + flows[MBS_PREPAID][m] + amortized;
        foreclosed = flows[MBS_BALANCE][m] - performing;
        out->columns[PERFORMING][m] = performing;
        out->columns[FORECLOSED][m] = foreclosed;
    }
}

static void check_column(const published_case *each, const char *name, const double *values,
                         size_t months) {
    check_by_month(each, name, values, months);
    double total = 0;
    for (size_t month = 0; month < months; month++) {
        total += values[month];
    }
    char total_name[40];
    mbs_format(total_name, sizeof total_name, "total_%s", name);
    check_expected(each, total_name, total);
}

static void check_cashflow(const published_case *each) {
    static const char *const flow_names[MBS_FLOW_COUNT] = {"balance",    "interest",  "scheduled",
                                                           "vol_prepay", "new_def",   "recovery",
                                                           "loss",       "principal", "cash"};
    const cJSON *described = json_item(each->inputs, "pool");
    const mbs_loan pool = published_pool(described);
    const mbs_cashflows *cashflows = cashflows_at(pool, published_speeds(described));
    for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
        check_column(each, flow_names[flow], cashflows->flows[flow], cashflows->months);
    }
    static workings recovered;
    recover_workings(&pool, cashflows, &recovered);
    for (size_t column = 0; column < WORKING_COLUMNS; column++) {
        check_column(each, working_names[column], recovered.columns[column], cashflows->months);
    }
}

TEST(published_cash_flows_match_in_every_row) {
    for_each_published("cashflow", check_cashflow);
}

static void check_default_matrix(const published_case *each) {
    const mbs_loan pool = published_pool(json_item(each->inputs, "pool"));
    for (size_t row = 1; row < each->table.rows; row++) {
        char speeds[40];
        mbs_format(speeds, sizeof speeds, "%g PSA %g SDA", published_cell(each, row, "psa"),
                   published_cell(each, row, "sda"));
        mbs_measures measures;
        REQUIRE_OK(mbs_measure(cashflows_at(pool, speeds), 0, 100, &measures, test_error));
        check_figure(each, "cum_default_pct", 100 * measures.defaulted,
                     published_cell(each, row, "cum_default_pct"));
    }
}

TEST(the_published_default_matrix_matches) {
    for_each_published("cum_default", check_default_matrix);
}

static void check_historical(const published_case *each) {
    const int months = (int)json_number(each->inputs, "months");
    mbs_loan pools[2];
    size_t count = 0;
    double actual = 0;
    double scheduled = 0;
    for (const cJSON *pool = json_item(each->inputs, "pools")->child; pool; pool = pool->next) {
        REQUIRE(count < MBS_COUNT(pools));
        mbs_loan loan = published_pool(pool);
        loan.balance = json_number(pool, "face") * json_number(pool, "f1");
        mbs_schedule schedule;
        mbs_amortize(&loan, &schedule);
        scheduled += loan.balance * schedule.at_age[loan.age + months];
        actual += json_number(pool, "face") * json_number(pool, "f2");
        pools[count++] = loan;
    }
    mbs_realized speeds;
    REQUIRE_OK(mbs_realized_speeds(pools, count, actual, months, &speeds, test_error));
    check_expected(each, "scheduled", scheduled);
    check_expected(each, "smm", speeds.smm);
    check_expected(each, "cpr", speeds.cpr);
    check_expected(each, "psa", speeds.psa);
    check_expected(each, "abs", speeds.abs / 100);
}

TEST(published_speeds_from_factors_match) {
    for_each_published("historical", check_historical);
}

static void check_smm_table(const published_case *each) {
    for (size_t row = 1; row < each->table.rows; row++) {
        const double cpr = mbs_annual_rate(published_cell(each, row, "smm_pct") / 100);
        check_figure(each, "cpr_pct", 100 * cpr, published_cell(each, row, "cpr_pct"));
        check_figure(each, "psa", 100 * cpr / mbs_psa_cpr(30, 100),
                     published_cell(each, row, "psa"));
    }
}

static double percent_smm(double month, double speed, const char *unit) {
    char text[40];
    mbs_format(text, sizeof text, "%g %s", speed, unit);
    return 100 * HAZARDS(behavior(text), {"age", month}).prepay;
}

static void check_speed_table(const published_case *each, const char *heading, const char *unit) {
    for (size_t row = 1; row < each->table.rows; row++) {
        const double smm = percent_smm(published_cell(each, row, "month"),
                                       published_cell(each, row, heading), unit);
        check_figure(each, "smm_pct", smm, published_cell(each, row, "smm_pct"));
    }
}

static void check_psa_table(const published_case *each) {
    check_speed_table(each, "psa", "PSA");
}

static void check_abs(const published_case *each) {
    check_speed_table(each, "abs_pct", "ABS");
    if (each->table.rows == 0) {
        check_expected(each, "smm_pct",
                       percent_smm(json_number(each->inputs, "month"),
                                   json_number(each->inputs, "abs_pct"), "ABS"));
    }
}

TEST(published_speed_tables_match) {
    for_each_published("smm_to_cpr", check_smm_table);
    for_each_published("psa_to_smm", check_psa_table);
    for_each_published("abs_to_smm", check_abs);
}

static void check_measures(const published_case *each) {
    const cJSON *described = json_item(each->inputs, "pool");
    mbs_loan pool = published_pool(described);
    pool.delay = (int)json_number(each->inputs, "delay");
    const mbs_cashflows *cashflows = cashflows_at(pool, published_speeds(described));
    const char *settle = json_item(each->inputs, "settle")->valuestring;
    const int day = (int)strtol(settle + sizeof "2000-01", NULL, 10);
    const double price = json_number(each->inputs, "price");
    mbs_measures measures;
    REQUIRE_OK(mbs_measure(cashflows, mbs_accrued_days((mbs_date){2000, 1, day}), price, &measures,
                           test_error));
    check_by_month(each, "cash", cashflows->flows[MBS_CASH], cashflows->months);
    check_expected(each, "full_price", price + measures.accrued);
    check_expected(each, "bey", measures.yield);
    check_expected(each, "mortgage_yield", measures.mortgage_yield);
    check_expected(each, "wal", measures.average_life);
    check_expected(each, "duration", measures.macaulay_duration);
    check_expected(each, "mod_duration", measures.modified_duration);
    check_expected(each, "convexity", measures.convexity);
}

static void check_effective(const published_case *each) {
    const cJSON *inputs = each->inputs;
    const mbs_sensitivity sensitivity =
        mbs_effective(json_number(inputs, "price_down"), json_number(inputs, "price"),
                      json_number(inputs, "price_up"), json_number(inputs, "shift"));
    check_expected(each, "duration", sensitivity.duration);
    check_expected(each, "convexity", sensitivity.convexity);
}

static void check_quotes(const published_case *each) {
    double prices[8] = {0};
    size_t count = 0;
    for (const cJSON *quote = json_item(each->inputs, "quotes")->child; quote;
         quote = quote->next) {
        REQUIRE(count < MBS_COUNT(prices));
        REQUIRE_OK(mbs_parse_price(quote->valuestring, &prices[count++], test_error));
    }
    check_by_month(each, "price", prices, count);
}

TEST(published_yields_durations_and_quotes_match) {
    for_each_published("measures", check_measures);
    for_each_published("effective", check_effective);
    for_each_published("quote", check_quotes);
}
