/* Whether a loan is like those that a model was estimated on. */
#include "behavior/sample_range.h"

#include "behavior/variables.h"

/* One that a loan has by itself, today, without a market. */
static const model_variable *loan_variable(const char *name) {
    for (size_t i = 0; model_variable_at(i); i++) {
        const model_variable *variable = model_variable_at(i);
        const bool is_the_loans = variable->level == LEVEL_LOAN || mbs_same_name(name, "age");
        if (is_the_loans && !variable->needs_market && mbs_same_name(name, variable->limits.name)) {
            return variable;
        }
    }
    return NULL;
}

mbs_status check_sample_range(mbs_sample_range range, mbs_error *error) {
    if (!loan_variable(range.variable)) {
        return MBS_REFUSE(
            error,
            "a range is given for \"%.60s\"; give one of a loan's own variables, such "
            "as age, rate, fico, ltv, loan_size or original_term",
            range.variable);
    }
    if (!(range.low <= range.high)) {
        return MBS_REFUSE(error,
                          "the range of %.60s runs from %g down to %g; put the low end first",
                          range.variable, range.low, range.high);
    }
    return MBS_OK;
}

static void describe_if_outside(mbs_sample_range range, const mbs_loan *loan, char *text,
                                size_t size) {
    const model_variable *variable = loan_variable(range.variable);
    const double value = variable->value(&(loan_setting){.loan = loan}, loan->age);
    const bool is_unknown = value == 0 && mbs_same_name(range.variable, "origination_year");
    if (is_unknown || (value >= range.low && value <= range.high)) {
        return;
    }
    const double scale = variable->limits.is_fraction ? 100 : 1;
    const char *unit = variable->limits.is_fraction ? "%" : "";
    mbs_append(text, size, "%s%s is %.7g%s (sample: %.7g%s", text[0] ? ", " : "", range.variable,
               scale * value, unit, scale * range.low, unit);
    if (range.high > range.low) {
        mbs_append(text, size, " to %.7g%s", scale * range.high, unit);
    }
    mbs_append(text, size, ")");
}

void mbs_model_warning(const mbs_model *model, const mbs_loan *loan, char *buffer, size_t size) {
    mbs_format(buffer, size, "%s", "");
    for (; model; model = mbs_model_adjustments(model).defaults) {
        const mbs_equations *equations = mbs_model_equations(model);
        char outside[400] = "";
        for (size_t i = 0; i < equations->range_count; i++) {
            describe_if_outside(equations->ranges[i], loan, outside, sizeof outside);
        }
        if (outside[0]) {
            mbs_append(buffer, size, "%sthe loan lies outside the sample of %s: %s",
                       size > 0 && buffer[0] ? "; " : "", equations->name, outside);
        }
    }
}
