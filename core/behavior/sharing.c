#include "behavior/sharing.h"

#include "behavior/law_run.h"

#include <string.h>

model_sharing sharing_of(const mbs_model *model) {
    model_sharing sharing = {.whole = model, .shared = *model, .scales = {1, 1}};
    if (model->own->factors && !model->borrowed_defaults && model->adjustments.loans == 0) {
        sharing.shared.own = model->own->factors;
        sharing.gives_odds = true;
        sharing.levels = &model->own->levels;
        sharing.scales[CAUSE_PREPAY] = model->adjustments.prepay_scale;
        sharing.scales[CAUSE_DEFAULT] = model->adjustments.default_scale;
    }
    return sharing;
}

/* The finalizer of SplitMix64, in which every bit of the input reaches every bit of the output. */
uint64_t sharing_mix(uint64_t key, double number) {
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    key = (key + 0x9E3779B97F4A7C15U) ^ bits;
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9U;
    key = (key ^ key >> 27) * 0x94D049BB133111EBU;
    return key ^ key >> 31;
}

static uint64_t mix_inputs(uint64_t key, const law *rules, const loan_setting *setting) {
    const term_program *program = &rules->program;
    const mbs_loan *loan = setting->loan;
    for (size_t i = 0; i < program->variables.count; i++) {
        const size_t index = (size_t)program->nodes[program->variables.ids[i]].number;
        const model_variable *variable = model_variable_at(index);
        if (!variable) {
            key = sharing_mix(key, column_value(setting, law_column_name(rules, index)));
        } else if (variable->level != LEVEL_MONTH) {
            /* At origination, a rate that is read from the paths is the loan's origination rate. */
            key = sharing_mix(key, variable->value(setting, 0));
        } else if (variable->reads_schedule) {
            key = sharing_mix(sharing_mix(key, loan->rate), loan->months_left);
            key = sharing_mix(key, loan->interest_only);
        }
    }
    return key;
}

mbs_status sharing_key(const model_sharing *sharing, const loan_setting *setting, uint64_t *key,
                       mbs_error *error) {
    const mbs_model *model = &sharing->shared;
    MBS_TRY(model_check_loan(sharing->whole, setting, error));
    *key = mix_inputs(sharing_mix(0, setting->loan->age), model->own, setting);
    if (model->borrowed_defaults) {
        *key = mix_inputs(*key, model->borrowed_defaults, setting);
    }
    return MBS_OK;
}

void sharing_levels(const model_sharing *sharing, const term_evaluator *evaluator,
                    const loan_setting *setting, double *const levels[CAUSE_COUNT], size_t stride) {
    law_write_variables(sharing->shared.own, evaluator, setting);
    term_evaluator_prepare(evaluator);
    const term_program *program = evaluator->program;
    const size_t months = mbs_loan_months(setting->loan);
    for (cause ending = 0; ending < CAUSE_COUNT; ending++) {
        const size_t step = program->nodes[program->outputs.ids[ending]].level == LEVEL_MONTH;
        const double *from =
            term_evaluator_output(evaluator, ending) + step * ((size_t)setting->loan->age + 1);
        for (size_t month = 0; month < months; month++) {
            levels[ending][month * stride] = from[month * step];
        }
    }
}
