#include "behavior/scope.h"

#include "behavior/variables.h"
#include "terms/parse.h"

typedef struct scope_entry {
    const char *name;
    term_id node;
} entry;

const double *held_value(held_values held, const char *name) {
    for (size_t i = held.count; i-- > 0;) {
        if (mbs_same_name(name, held.variables[i].name)) {
            return &held.variables[i].value;
        }
    }
    return NULL;
}

const mbs_limits *standard_variable_limits(const char *name, mbs_suggestion *suggestion) {
    for (size_t i = 0; model_variable_at(i); i++) {
        if (mbs_same_name(name, model_variable_at(i)->limits.name)) {
            return &model_variable_at(i)->limits;
        }
        mbs_suggest(suggestion, model_variable_at(i)->limits.name);
    }
    for (size_t i = 0; derived_variable_at(i); i++) {
        if (mbs_same_name(name, derived_variable_at(i)->limits.name)) {
            return &derived_variable_at(i)->limits;
        }
        mbs_suggest(suggestion, derived_variable_at(i)->limits.name);
    }
    return NULL;
}

mbs_status refuse_variable(const mbs_suggestion *suggestion, mbs_error *error) {
    if (suggestion->nearest) {
        return MBS_REFUSE(error, "there is no variable \"%.60s\"; did you mean \"%s\"?",
                          suggestion->typed, suggestion->nearest);
    }
    return MBS_REFUSE(error,
                      "there is no variable \"%.60s\"; use one such as age, rate, market_rate, "
                      "incentive, burnout, fico or ltv",
                      suggestion->typed);
}

static mbs_status refuse_name(const scope *names, const char *name, mbs_error *error) {
    mbs_suggestion suggestion = {.typed = name};
    standard_variable_limits(name, &suggestion);
    for (size_t i = 0; i < names->count; i++) {
        mbs_suggest(&suggestion, names->entries[i].name);
    }
    return refuse_variable(&suggestion, error);
}

/* A standard variable means the same in every model, whatever the model defines. */
static mbs_status find_standard(void *context, const char *name, term_id *node, mbs_error *error) {
    scope *names = context;
    const double *held = held_value(names->held, name);
    if (held) {
        *node = term_number(names->graph, *held);
        return MBS_OK;
    }
    for (size_t i = 0; model_variable_at(i); i++) {
        if (mbs_same_name(name, model_variable_at(i)->limits.name)) {
            *node = term_variable(names->graph, i, model_variable_at(i)->level);
            return MBS_OK;
        }
    }
    for (size_t i = 0; derived_variable_at(i); i++) {
        if (mbs_same_name(name, derived_variable_at(i)->limits.name)) {
            const term_names standard = {find_standard, names};
            return term_parse(names->graph, standard, derived_variable_at(i)->formula, node, error);
        }
    }
    return refuse_name(names, name, error);
}

static mbs_status find(void *context, const char *name, term_id *node, mbs_error *error) {
    scope *names = context;
    if (names->being_defined && mbs_same_name(name, names->being_defined)) {
        names->has_used_own_name = true;
    }
    for (size_t i = names->count; i-- > 0;) {
        if (mbs_same_name(name, names->entries[i].name)) {
            *node = names->entries[i].node;
            return MBS_OK;
        }
    }
    return find_standard(names, name, node, error);
}

mbs_status scope_parse(scope *names, const char *formula, term_id *node, mbs_error *error) {
    return term_parse(names->graph, (term_names){find, names}, formula, node, error);
}

mbs_status scope_define(scope *names, mbs_definition definition, mbs_error *error) {
    if (!term_is_name(definition.name)) {
        return MBS_REFUSE(error,
                          "\"%.60s\" cannot be defined; start a name with a letter, and use only "
                          "letters, digits and underscores",
                          definition.name);
    }
    entry defined = {.name = definition.name};
    names->being_defined = definition.name;
    names->has_used_own_name = false;
    if (scope_parse(names, definition.formula, &defined.node, error) != MBS_OK) {
        mbs_error_prefix(error, "the definition of %s", definition.name);
        return error->status;
    }
    names->being_defined = NULL;

    /* A held value replaces a definition, but still passes through one that only adjusts it. */
    const double *held = held_value(names->held, definition.name);
    if (held && !names->has_used_own_name) {
        defined.node = term_number(names->graph, *held);
    }
    entry *entries = mbs_extend(names->graph->arena, names->entries, names->count, sizeof *entries);
    if (!entries) {
        return MBS_OUT_OF_MEMORY(error);
    }
    entries[names->count++] = defined;
    names->entries = entries;
    return MBS_OK;
}
