#include "behavior/variables.h"

#include <math.h>

/* A value that is the same at every age. */
#define OF_LOAN(name, expression)                                                                  \
    static double name(const loan_setting *setting, int age) {                                     \
        (void)age;                                                                                 \
        return (expression);                                                                       \
    }

OF_LOAN(rate, setting->loan->rate)
OF_LOAN(fico, setting->loan->fico)
OF_LOAN(ltv, setting->loan->ltv)

OF_LOAN(original_term, setting->loan->age + setting->loan->months_left)
OF_LOAN(origination_year, setting->loan->origination_year)
OF_LOAN(region, setting->loan->region)

/* Nothing is known of past Treasury rates, so they are taken to have been today's. */
OF_LOAN(past_short_rate, setting->paths->unshifted[MBS_SHORT_RATE])
OF_LOAN(past_rate_2y, setting->paths->unshifted[MBS_RATE_2Y])
OF_LOAN(past_rate_10y, setting->paths->unshifted[MBS_RATE_10Y])

mbs_status check_history_reaches_origination(const loan_setting *setting, mbs_error *error) {
    const size_t known = setting->paths->history_months;
    if (known > 0 && known < (size_t)setting->loan->age && setting->loan->origination_rate == 0) {
        return MBS_REFUSE(error,
                          "the loan is %d months old, but the market's history goes back only %zu; "
                          "give a longer history, or the loan's origination rate",
                          setting->loan->age, known);
    }
    return MBS_OK;
}

static double origination_rate(const loan_setting *setting, int age) {
    (void)age;
    const mbs_loan *loan = setting->loan;
    if (loan->origination_rate > 0) {
        return loan->origination_rate;
    }
    if (loan->age == 0) {
        return setting->paths->unshifted[MBS_MORTGAGE_RATE];
    }
    if (setting->paths->history_months > 0) {
        return setting->paths->history[loan->age - 1];
    }
    /* A loan that bears no interest says nothing of the market in which it was made. */
    return loan->rate > 0 ? loan->rate : setting->paths->unshifted[MBS_MORTGAGE_RATE];
}

/* The start of the loan month `age`, in months from today. */
static int row_at(const loan_setting *setting, int age) {
    return (age > 0 ? age - 1 : 0) - setting->loan->age;
}

static double past_market_rate(const loan_setting *setting, int age) {
    const size_t months_ago = (size_t)-row_at(setting, age);
    if (age == 0 || months_ago > setting->paths->history_months) {
        return origination_rate(setting, age);
    }
    return setting->paths->history[months_ago - 1];
}

static double past_noise(const loan_setting *setting, int age) {
    (void)setting, (void)age;
    return 1;
}

static double hpa(const loan_setting *setting, int age) {
    return setting->paths->economy[MBS_HPA][row_at(setting, age)];
}

static double house_price(const loan_setting *setting, int age) {
    const double *index = setting->paths->economy[MBS_HOUSE_INDEX] - setting->loan->age;
    return index[age] / index[0];
}

static double unemployment(const loan_setting *setting, int age) {
    return setting->paths->economy[MBS_UNEMPLOYMENT][row_at(setting, age)];
}

static double divorce(const loan_setting *setting, int age) {
    return setting->paths->economy[MBS_DIVORCE][row_at(setting, age)];
}

static double loan_size(const loan_setting *setting, int age) {
    (void)age;
    const mbs_loan *loan = setting->loan;
    const bool is_amortized = loan->loan_size == 0 && setting->schedule;
    return is_amortized ? loan->balance * setting->schedule->at_age[0] : mbs_original_size(loan);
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
    {{"scheduled_factor", 0, 1, true},
     LEVEL_MONTH,
     .value = scheduled_factor,
     .reads_schedule = true},

    {{"hpa", -0.9, 1, true}, LEVEL_MONTH, true, .value = hpa},
    {{"house_price", 0.01, 1000, false}, LEVEL_MONTH, true, .value = house_price},
    {{"unemployment", 0, 0.5, true}, LEVEL_MONTH, true, .value = unemployment},
    {{"divorce", 0, 100, false}, LEVEL_MONTH, true, .value = divorce},

    {{"market_rate", 0.001, 0.5, true},
     LEVEL_PATH,
     true,
     past_market_rate,
     .series = MBS_MORTGAGE_RATE},
    {{"short_rate", -0.1, 0.5, true}, LEVEL_PATH, true, past_short_rate, .series = MBS_SHORT_RATE},
    {{"rate_2y", -0.1, 0.5, true}, LEVEL_PATH, true, past_rate_2y, .series = MBS_RATE_2Y},
    {{"rate_10y", -0.1, 0.5, true}, LEVEL_PATH, true, past_rate_10y, .series = MBS_RATE_10Y},
    {{"noise", 0, 100, false},
     LEVEL_PATH,
     false,
     past_noise,
     .series = MBS_SERIES_COUNT}, /* stays last */
};

static const derived_variable derived_variables[] = {
    {{"incentive", -3, 3, false}, "ln(rate/market_rate)"},
    {{"burnout", 0, 1e4, false}, "cumsum(max(incentive,0))"},
    {{"slope", -0.2, 0.2, true}, "rate_10y-rate_2y"},
    {{"quarter", 1, 400, false}, "floor((age+2)/3)"},
    {{"quarter_end_price", 0.01, 1000, false}, "house_price*(1+hpa)^((3*quarter-age)/12)"},

    /* Deng and Quigley (2004). The annuities are those of the quarters after this one. */
    {{"quarters_left", 1, 400, false}, "max(original_term/3-quarter,1)"},
    {{"note_annuity", 0, 400, false}, "annuity(rate/4,quarters_left)"},
    {{"market_annuity", 0, 400, false}, "annuity(market_rate/4,quarters_left)"},
    {{"call", -3, 1, true}, "1-note_annuity/market_annuity"},
    {{"put", 0, 1, true},
     "normal(ln(ltv/annuity(rate/4,original_term/3)/quarter_end_price*market_annuity)*(1/"
     "(0.1*sqrt(quarter/4))))"},
    {{"missed", 0, 400, false}, "cumsum((age=3*quarter-2)*(age>3)*(lag(market_rate,3)<rate))"},
};

const model_variable *model_variable_at(size_t index) {
    return index < MBS_COUNT(variables) ? &variables[index] : NULL;
}

size_t first_column_index(void) {
    return MBS_COUNT(variables);
}

double column_value(const loan_setting *setting, const char *name) {
    for (size_t i = 0; setting->list && i < setting->list->column_count; i++) {
        if (mbs_same_name(name, setting->list->columns[i].name)) {
            return setting->list->columns[i].values[setting->index];
        }
    }
    return NAN;
}

size_t noise_variable_index(void) {
    return MBS_COUNT(variables) - 1;
}

term_id noise_node(term_graph *graph) {
    return term_variable(graph, noise_variable_index(), LEVEL_PATH);
}

const derived_variable *derived_variable_at(size_t index) {
    return index < MBS_COUNT(derived_variables) ? &derived_variables[index] : NULL;
}
