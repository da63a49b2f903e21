#include "behavior/variables.h"

/* A value that is the same at every age. */
#define OF_LOAN(name, expression)                                                                  \
    static double name(const loan_setting *setting, int age) {                                     \
        (void)age;                                                                                 \
        return (expression);                                                                       \
    }

OF_LOAN(rate, setting->loan->rate)
OF_LOAN(fico, setting->loan->fico)
OF_LOAN(ltv, setting->loan->ltv)
OF_LOAN(loan_size, mbs_original_size(setting->loan))
OF_LOAN(original_term, setting->loan->age + setting->loan->months_left)
OF_LOAN(origination_year, setting->loan->origination_year)
OF_LOAN(region, setting->loan->region)

/* Nothing is known of past Treasury rates, so they are taken to have been today's. */
OF_LOAN(past_short_rate, setting->paths->unshifted[MBS_SHORT_RATE])
OF_LOAN(past_rate_2y, setting->paths->unshifted[MBS_RATE_2Y])
OF_LOAN(past_rate_10y, setting->paths->unshifted[MBS_RATE_10Y])

static double origination_rate(const loan_setting *setting, int age) {
    (void)age;
    const mbs_loan *loan = setting->loan;
    if (loan->origination_rate > 0) {
        return loan->origination_rate;
    }
    return loan->age == 0 ? setting->paths->unshifted[MBS_MORTGAGE_RATE] : loan->rate;
}

static double loan_age(const loan_setting *setting, int age) {
    (void)setting;
    return age;
}

static double projection_month(const loan_setting *setting, int age) {
    return age - setting->loan->age;
}

static double calendar_month(const loan_setting *setting, int age) {
    const int first = setting->paths && setting->paths->date.month ? setting->paths->date.month : 1;
    const int since_january = first - 1 + (age - setting->loan->age - 1);
    return (since_january % 12 + 12) % 12 + 1;
}

static double psa(const loan_setting *setting, int age) {
    (void)setting;
    return mbs_psa_cpr(age, 100);
}

static double sda(const loan_setting *setting, int age) {
    (void)setting;
    return mbs_sda_cdr(age, 100);
}

static double scheduled_factor(const loan_setting *setting, int age) {
    const double *balance = setting->schedule->at_age;
    return balance[age > 0 ? age - 1 : 0] / balance[0];
}

static const model_variable variables[] = {
    {{"rate", 0, 0.5, true}, LEVEL_LOAN, .value = rate},
    {{"origination_rate", 0.001, 0.5, true}, LEVEL_LOAN, true, .value = origination_rate},
    {{"fico", 300, 900, false}, LEVEL_LOAN, .value = fico},
    {{"ltv", 0.001, 10, true}, LEVEL_LOAN, .value = ltv},
    {{"loan_size", 1e-9, 1e15, false}, LEVEL_LOAN, .value = loan_size},
    {{"original_term", 1, MBS_MAX_MONTHS, false}, LEVEL_LOAN, .value = original_term},
    {{"origination_year", 0, 2400, false}, LEVEL_LOAN, .value = origination_year},
    {{"region", 0, MBS_REGION_COUNT - 1, false}, LEVEL_LOAN, .value = region},

    {{"age", 1, MBS_MAX_MONTHS, false}, LEVEL_MONTH, .value = loan_age},
    {{"projection_month", 1, MBS_MAX_MONTHS, false}, LEVEL_MONTH, .value = projection_month},
    {{"month", 1, 12, false}, LEVEL_MONTH, .value = calendar_month},
    {{"psa", 0, 1, true}, LEVEL_MONTH, .value = psa},
    {{"sda", 0, 1, true}, LEVEL_MONTH, .value = sda},
    {{"scheduled_factor", 0, 1, true}, LEVEL_MONTH, .value = scheduled_factor},

    {{"market_rate", 0.001, 0.5, true}, LEVEL_PATH, true, origination_rate, MBS_MORTGAGE_RATE},
    {{"short_rate", -0.1, 0.5, true}, LEVEL_PATH, true, past_short_rate, MBS_SHORT_RATE},
    {{"rate_2y", -0.1, 0.5, true}, LEVEL_PATH, true, past_rate_2y, MBS_RATE_2Y},
    {{"rate_10y", -0.1, 0.5, true}, LEVEL_PATH, true, past_rate_10y, MBS_RATE_10Y},
};

static const derived_variable derived_variables[] = {
    {{"incentive", -3, 3, false}, "ln(rate/market_rate)"},
    {{"burnout", 0, 1e4, false}, "cumsum(max(incentive,0))"},
    {{"slope", -0.2, 0.2, true}, "rate_10y-rate_2y"},
};

const model_variable *model_variable_at(size_t index) {
    return index < MBS_COUNT(variables) ? &variables[index] : NULL;
}

const derived_variable *derived_variable_at(size_t index) {
    return index < MBS_COUNT(derived_variables) ? &derived_variables[index] : NULL;
}
