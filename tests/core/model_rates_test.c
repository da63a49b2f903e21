/* Every published model against monthly rates that were calculated separately from its paper. */
#include "behavior/model.h"
#include "core/loan_fixtures.h"
#include "support/published.h"

#include <paydown/formats.h>
#include <string.h>

static const char *catalog_name(const char *name) {
    static const char *const names[][2] = {
        {"lacour_little/baseline_logit", "lacour-little/baseline"},
        {"lacour_little/enhanced_logit", "lacour-little"},
        {"schwartz_torous/model1", "schwartz-torous"},
        {"schwartz_torous/model2", "schwartz-torous/cubic"},
        {"overley/five_state_all_data", "overley"},
        {"deng_quigley/b2_model1", "deng-quigley/1"},
        {"deng_quigley/b2_model2", "deng-quigley/2"},
        {"deng_quigley/b2_model3", "deng-quigley"},
    };
    for (size_t i = 0; i < MBS_COUNT(names); i++) {
        if (strcmp(name, names[i][0]) == 0) {
            return names[i][1];
        }
    }
    return name;
}

static const mbs_paths *paths_of_case(const cJSON *inputs) {
    double rates[MBS_MAX_MONTHS];
    const size_t months = (size_t)json_number(inputs, "switch");
    for (size_t month = 1; month <= months; month++) {
        rates[month - 1] = json_number(inputs, month < months ? "rate0" : "rate1") / 100;
    }
    const int quarter = (int)json_number(inputs, "first_quarter");
    const double hpa = json_number(inputs, "hpa") / 100;
    mbs_market_settings settings = settings_of_2006("none");
    settings.curve =
        dated_curve(MBS_PAR, paper_quotes(), (mbs_date){2006, quarter ? 3 * quarter - 2 : 1, 1});
    settings.mortgage_path = rates;
    settings.mortgage_path_count = months;
    settings.hpa = (mbs_time_series){.values = &hpa, .count = 1};
    return paths_of(settings, 360);
}

static void check_rate(const char *name, double actual, mbs_cell expected) {
    double rate = 0;
    if (!mbs_cell_is_blank(expected)) {
        REQUIRE_OK(mbs_read_number(expected, &rate, test_error));
    }
    test_near(actual, rate, 1e-7 * rate, name, __FILE__, __LINE__);
}

static void check_case(mbs_row row) {
    const cJSON *inputs = json_parse(row.cells[1].text);
    mbs_loan loan = mbs_pool_make(1, json_number(inputs, "coupon") / 100, 360);
    if (json_item(inputs, "ltv")) {
        loan.ltv = json_number(inputs, "ltv");
    }
    if (json_item(inputs, "region")) {
        REQUIRE_OK(
            mbs_region_find(json_item(inputs, "region")->valuestring, &loan.region, test_error));
    }
    const mbs_variable held[] = {{"slope", json_number(inputs, "slope") / 100},
                                 {"housing_variance", json_number(inputs, "housing_variance")},
                                 {"unemployment", json_number(inputs, "unemployment") / 100},
                                 {"divorce", json_number(inputs, "divorce")}};
    const mbs_model *model = behavior(catalog_name(row.cells[0].text));
    REQUIRE_OK(
        model_holding(test_arena, model, (held_values){held, MBS_COUNT(held)}, &model, test_error));
    const mbs_speeds *speeds = speeds_of(loan, model, paths_of_case(inputs));
    const size_t month = (size_t)json_number(inputs, "age") - 1;
    check_rate(row.cells[0].text, speeds->speeds[MBS_SMM][month], mbs_row_cell(row, 2));
    check_rate(row.cells[0].text, speeds->speeds[MBS_MDR][month], mbs_row_cell(row, 3));
}

TEST(monthly_rates_match_the_separate_calculation) {
    FILE *file = fopen(test_shared_file("checks/model_rates.csv"), "rb");
    REQUIRE(file);
    mbs_rows *rows = NULL;
    mbs_row row;
    REQUIRE_OK(mbs_rows_open((mbs_source){.file = file}, &rows, test_error));
    REQUIRE_OK(mbs_rows_next(rows, &row, test_error));
    int cases = 0;
    while (mbs_rows_next(rows, &row, test_error) == MBS_OK && row.count > 0) {
        check_case(row);
        cases++;
    }
    CHECK(cases >= 30);
    mbs_rows_close(rows);
    fclose(file);
}
