/* Whether a loan and its market give a model all that it reads. */
#include "behavior/model.h"

#include <math.h>

static mbs_status check_columns(const mbs_model *model, const law *rules,
                                const loan_setting *setting, mbs_error *error) {
    const term_program *program = &rules->program;
    for (size_t i = 0; i < program->variables.count; i++) {
        const size_t index = (size_t)program->nodes[program->variables.ids[i]].number;
        if (index >= first_column_index() &&
            isnan(column_value(setting, law_column_name(rules, index)))) {
            return MBS_REFUSE(error,
                              "the model %s uses the column %s, and the collateral has no value "
                              "for it; give a tape with that column",
                              mbs_model_name(model), law_column_name(rules, index));
        }
    }
    return MBS_OK;
}

mbs_status model_check_loan(const mbs_model *model, const loan_setting *setting, mbs_error *error) {
    MBS_TRY(mbs_model_check_complete(model, error));
    if (mbs_model_reads_rates(model)) {
        if (!setting->paths) {
            return MBS_REFUSE(error, "the model %s reads interest rates; give it a market",
                              mbs_model_name(model));
        }
        MBS_TRY(check_history_reaches_origination(setting, error));
    }
    MBS_TRY(check_columns(model, model->own, setting, error));
    const law *lender = model->borrowed_defaults;
    return lender ? check_columns(model, lender, setting, error) : MBS_OK;
}
