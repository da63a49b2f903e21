/* The variables that every term may use, and where their values come from. */
#ifndef BEHAVIOR_VARIABLES_H
#define BEHAVIOR_VARIABLES_H

#include <paydown/behavior.h>
#include <paydown/tape.h>

#include "terms/graph.h"

/* One loan in one market. */
typedef struct {
    const mbs_loan *loan;
    const mbs_schedule *schedule;
    const mbs_paths *paths;    /* NULL when the model reads no market */
    const mbs_loan_list *list; /* that the loan is in, for its further columns; may be NULL */
    size_t index;
} loan_setting;

typedef struct {
    mbs_limits limits; /* its name, and what a user may hold it at */
    term_level level;
    bool needs_market;

    /* Its value in the loan month `age`. At the path level that serves only the months before
     * today, and `series` serves the rest; the noise has MBS_SERIES_COUNT there. */
    double (*value)(const loan_setting *setting, int age);
    mbs_series series;
    bool reads_schedule;
} model_variable;

/* Each variable in turn, then NULL. A node's `number` is this index. */
const model_variable *model_variable_at(size_t index);

/* A model's columns take the indexes after the standard variables'. */
size_t first_column_index(void);

/* NAN when the loan has no such column, or no value in it. */
double column_value(const loan_setting *setting, const char *name);

size_t noise_variable_index(void);
term_id noise_node(term_graph *graph);

/* Fails when the market has a history, and a seasoned loan's origination rate is not in it. */
mbs_status check_history_reaches_origination(const loan_setting *setting, mbs_error *error);

/* A variable that is a formula of others. */
typedef struct {
    mbs_limits limits;
    const char *formula;
} derived_variable;

const derived_variable *derived_variable_at(size_t index);

#endif
