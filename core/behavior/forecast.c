#include "behavior/forecast.h"

#include "behavior/model.h"
#include "terms/evaluator.h"

#include <string.h>

typedef struct {
    const model_variable *variable;
    double *row;
} path_input;

struct forecast {
    loan_setting setting;
    term_evaluator evaluator;
    path_input inputs[MBS_SERIES_COUNT];
    size_t input_count;
    const double *state_today;
    size_t block, month;
};

static void write_variables(forecast *outlook) {
    const term_program *program = outlook->evaluator.program;
    const mbs_loan *loan = outlook->setting.loan;
    const int last_age = loan->age + (int)mbs_loan_months(loan);
    for (size_t i = 0; i < program->variables.count; i++) {
        const term_id id = program->variables.ids[i];
        const model_variable *variable = model_variable_at((size_t)program->nodes[id].number);
        double *values = outlook->evaluator.values[id];
        if (variable->level == LEVEL_PATH) {
            outlook->inputs[outlook->input_count++] = (path_input){variable, values};
            continue;
        }
        for (int age = 0; age <= (variable->level == LEVEL_MONTH ? last_age : 0); age++) {
            values[age] = variable->value(&outlook->setting, age);
        }
    }
}

static void relive_past(const forecast *outlook) {
    for (int age = 0; age <= outlook->setting.loan->age; age++) {
        for (size_t i = 0; i < outlook->input_count; i++) {
            const path_input input = outlook->inputs[i];
            row_fill(input.row, input.variable->value(&outlook->setting, age),
                     outlook->evaluator.width);
        }
        term_evaluator_step(&outlook->evaluator, (size_t)age);
    }
}

mbs_status forecast_open(mbs_arena *arena, mbs_kernel kernel, const mbs_model *model,
                         loan_setting setting, size_t width, forecast **result, mbs_error *error) {
    if (!setting.paths && mbs_model_reads_rates(model)) {
        return MBS_REFUSE(error, "the model %s reads interest rates; give it a market",
                          mbs_model_name(model));
    }
    forecast *outlook = mbs_alloc(arena, 1, sizeof *outlook);
    if (!outlook) {
        return MBS_OUT_OF_MEMORY(error);
    }
    outlook->setting = setting;
    term_evaluator *evaluator = &outlook->evaluator;
    const size_t last_age = (size_t)setting.loan->age + mbs_loan_months(setting.loan);
    MBS_TRY(term_evaluator_open(arena, &model->program, kernel, last_age, width, evaluator, error));
    write_variables(outlook);
    term_evaluator_prepare(evaluator);
    relive_past(outlook);
    outlook->state_today = mbs_copy(arena, evaluator->state, evaluator->state_size, sizeof(double));
    *result = outlook;
    return outlook->state_today ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}

void forecast_start(forecast *outlook, size_t block) {
    const term_evaluator *evaluator = &outlook->evaluator;
    memcpy(evaluator->state, outlook->state_today, evaluator->state_size * sizeof(double));
    outlook->block = block;
    outlook->month = 0;
}

hazard_rows forecast_next(forecast *outlook) {
    const term_evaluator *evaluator = &outlook->evaluator;
    for (size_t i = 0; i < outlook->input_count; i++) {
        const path_input input = outlook->inputs[i];
        const double *row = mbs_paths_row(outlook->setting.paths, input.variable->series,
                                          outlook->block, outlook->month);
        memcpy(input.row, row, evaluator->width * sizeof *row);
        row_prefetch(row + 2 * evaluator->width, evaluator->width);
    }
    outlook->month++;
    term_evaluator_step(evaluator, (size_t)outlook->setting.loan->age + outlook->month);
    return (hazard_rows){term_evaluator_output(evaluator, OUTPUT_PREPAY),
                         term_evaluator_output(evaluator, OUTPUT_DEFAULT)};
}
