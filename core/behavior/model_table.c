/* A model as a table that can be read back. */
#include "behavior/model.h"

#include <string.h>

enum { EQUATION, TERM, COEFFICIENT, STD_ERROR, Z, STATUS, COLUMNS };

static void write_term(const mbs_term *term, mbs_cell *row) {
    row[EQUATION] = mbs_text_cell(term->equation);
    row[TERM] = mbs_text_cell(term->term);
    row[COEFFICIENT] = mbs_number_cell(term->coefficient);
    if (term->std_error > 0) {
        row[STD_ERROR] = mbs_number_cell(term->std_error);
        row[Z] = mbs_number_cell(term->coefficient / term->std_error);
    }
    row[STATUS] = mbs_text_cell(term->status);
}

static mbs_status write_assignment(mbs_arena *arena, const char *kind, mbs_definition assignment,
                                   mbs_cell *row, mbs_error *error) {
    const size_t size = strlen(assignment.name) + strlen(assignment.formula) + sizeof " = ";
    char *text = mbs_alloc(arena, size, 1);
    if (!text) {
        return MBS_OUT_OF_MEMORY(error);
    }
    mbs_format(text, size, "%s = %s", assignment.name, assignment.formula);
    row[EQUATION] = mbs_text_cell(kind);
    row[TERM] = mbs_text_cell(text);
    return MBS_OK;
}

mbs_status mbs_model_table(mbs_arena *arena, const mbs_model *model, mbs_table *table,
                           mbs_error *error) {
    static const char *const headings[COLUMNS] = {"equation",  "term", "coefficient",
                                                  "std error", "z",    "status"};
    const mbs_equations *equations = &model->equations;
    char period[8];
    mbs_format(period, sizeof period, "%d", equations->period);
    mbs_definition settings[2];
    size_t setting_count = 0;
    if (equations->link != MBS_LOGIT) {
        settings[setting_count++] = (mbs_definition){"link", mbs_link_name(equations->link)};
    }
    if (equations->period != 1) {
        settings[setting_count++] = (mbs_definition){"period", period};
    }
    const size_t rows = 1 + equations->term_count + equations->definition_count + setting_count;
    MBS_TRY(mbs_table_make(arena, rows, COLUMNS, table, error));

    mbs_cell *row = table->cells;
    for (size_t i = 0; i < COLUMNS; i++) {
        row[i] = mbs_text_cell(headings[i]);
    }
    for (size_t i = 0; i < equations->term_count; i++) {
        write_term(&equations->terms[i], row += COLUMNS);
    }
    for (size_t i = 0; i < equations->definition_count; i++) {
        MBS_TRY(
            write_assignment(arena, "define", equations->definitions[i], row += COLUMNS, error));
    }
    for (size_t i = 0; i < setting_count; i++) {
        MBS_TRY(write_assignment(arena, "setting", settings[i], row += COLUMNS, error));
    }
    return MBS_OK;
}
