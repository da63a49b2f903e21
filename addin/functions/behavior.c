/* MODEL and HAZARD. */
#include "functions/common.h"
#include "sheet/signature.h"
#include "sheet/types.h"

#include <paydown/catalog.h>

static mbs_status show_model(sheet_call *call, const void *model) {
    mbs_table table;
    MBS_TRY(mbs_model_table(call->arena, model, &table, call->error));
    return sheet_return_table(call, table);
}

static const char *model_caution(const void *model) {
    return mbs_model_caution(model);
}

const sheet_kind sheet_model_kind = {.name = "model", .show = show_model, .caution = model_caution};

static const sheet_type behavior_type = {
    .description = "a speed such as \"165 PSA\" or a model's name",
    .zero_is_blank = true,
    .read = sheet_read_name,
};

static const sheet_parameter source = {
    .name = "source",
    .help = "A speed such as \"150 PSA 100 SDA\", a model's name such as \"dunsky-ho\", or a "
            "model's handle.",
    .kinds = {&sheet_model_kind},
    .type = &behavior_type,
};

static mbs_status make_model(sheet_call *call) {
    const mbs_model *model = sheet_object_of(call, &source);
    if (!model) {
        MBS_TRY(mbs_behavior_find(call->arena, sheet_input_of(call, &source)->text, &model,
                                  call->error));
    }
    return sheet_return_object(call, model, mbs_model_name(model));
}

const sheet_function sheet_model = {
    .name = "MODEL",
    .help = "A handle for a model of how borrowers prepay and default.",
    .details = "`MBS.SHOW` lists its terms, and `MBS.WHY` says what to know before trusting it.",
    .arguments = {&source},
    .makes = &sheet_model_kind,
    .example = {"MBS.WAL(" SHEET_GINNIE_MAE ";MBS.MODEL(\"150 PSA\"))", .value = 9.77844,
                .tolerance = 5e-6, .basis = SHEET_GINNIE_MAE_BASIS},
    .call = make_model,
};

static mbs_status read_variable(sheet_call *call, const sheet_option *option,
                                mbs_variable *variable) {
    const mbs_cell cell = option->value.cell;
    if (option->value.kind != SHEET_CELL) {
        return MBS_REFUSE(call->error, "%s is not one number; give each variable a single value",
                          sheet_quote(mbs_text_cell(option->name)).text);
    }
    if (cell.text &&
        (mbs_same_name(option->name, "region") || mbs_same_name(option->name, "state"))) {
        mbs_region region = 0;
        MBS_TRY(mbs_region_find(cell.text, &region, call->error));
        *variable = (mbs_variable){"region", region};
        return MBS_OK;
    }
    variable->name = option->name;
    const mbs_status status = mbs_read_number(cell, &variable->value, call->error);
    if (status != MBS_OK) {
        mbs_error_prefix(call->error, "%.100s", option->name);
    }
    return status;
}

static mbs_status hazard(sheet_call *call) {
    mbs_variable *variables = mbs_alloc(call->arena, call->other_count, sizeof *variables);
    if (!variables) {
        return MBS_OUT_OF_MEMORY(call->error);
    }
    size_t count = 0;
    for (size_t i = 0; i < call->other_count; i++) {
        if (call->others[i].value.kind != SHEET_OMITTED) {
            MBS_TRY(read_variable(call, &call->others[i], &variables[count++]));
        }
    }
    mbs_hazards hazards;
    MBS_TRY(mbs_hazard(sheet_object_of(call, &sheet_behavior_argument), variables, count, &hazards,
                       call->error));
    const sheet_report_line lines[] = {{"prepay", hazards.prepay}, {"default", hazards.defaults}};
    return sheet_return_report(call, lines, MBS_COUNT(lines));
}

const sheet_function sheet_hazard = {
    .name = "HAZARD",
    .help = "The monthly probabilities of prepayment and default at given values of the variables.",
    .details = "A report of `prepay, default`. Variables that are not given keep their defaults.",
    .arguments = {&sheet_behavior_argument},
    .other_options = "any variable of the model, such as age, fico, ltv or state",
    .returns_table = true,
    .example = {"MBS.HAZARD(\"150 PSA\";\"age\";30;\"row\";\"prepay\")", .value = 0.00782842,
                .tolerance = 5e-9, .basis = "1 − 0.91^(1/12)"},
    .call = hazard,
};
