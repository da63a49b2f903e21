/* Finding rate models and their parameters by name. */
#include "market/rate_model.h"

#define BASIS_POINT 1e-4

static const mbs_rate_model *const models[] = {
    &rate_model_hull_white,    &rate_model_g2,   &rate_model_ho_lee, &rate_model_cir,
    &rate_model_dai_singleton, &rate_model_none,
};

/* The names that the literature uses. */
static const struct {
    const char *name;
    const mbs_rate_model *model;
} synonyms[] = {
    {"G2++", &rate_model_g2},
    {"Ho-Lee", &rate_model_ho_lee},
    {"Cox-Ingersoll-Ross", &rate_model_cir},
};

const mbs_rate_model *mbs_rate_model_at(size_t index) {
    return index < MBS_COUNT(models) ? models[index] : NULL;
}

static void append_name(char *list, size_t size, const char *name) {
    mbs_append(list, size, "%s\"%s\"", list[0] ? ", " : "", name);
}

mbs_status mbs_rate_model_find(const char *name, const mbs_rate_model **model, mbs_error *error) {
    for (size_t i = 0; i < MBS_COUNT(synonyms); i++) {
        name = mbs_same_name(name, synonyms[i].name) ? synonyms[i].model->name : name;
    }
    mbs_suggestion suggestion = {.typed = name};
    char names[200] = "";
    for (size_t i = 0; i < MBS_COUNT(models); i++) {
        if (mbs_same_name(name, models[i]->name)) {
            *model = models[i];
            return MBS_OK;
        }
        mbs_suggest(&suggestion, models[i]->name);
        append_name(names, sizeof names, models[i]->name);
    }
    if (suggestion.nearest) {
        return MBS_REFUSE(error, "there is no rate model \"%.80s\"; did you mean \"%s\"?", name,
                          suggestion.nearest);
    }
    return MBS_REFUSE(error, "there is no rate model \"%.80s\"; use one of %s", name, names);
}

static mbs_status find_parameter(const mbs_rate_model *model, const char *name, size_t *index,
                                 mbs_error *error) {
    char names[400] = "";
    for (size_t i = 0; i < model->parameter_count; i++) {
        if (mbs_same_name(name, model->parameters[i].name)) {
            *index = i;
            return MBS_OK;
        }
        append_name(names, sizeof names, model->parameters[i].name);
    }
    return MBS_REFUSE(error,
                      "the rate model \"%s\" has no parameter \"%.80s\"; leave it out or choose "
                      "another model%s%s",
                      model->name, name, names[0] ? ". This one takes " : "", names);
}

static mbs_status check_parameter(const mbs_rate_parameter *parameter, double value,
                                  mbs_error *error) {
    static const struct {
        double scale;
        const char *suffix;
    } units[] = {
        [MBS_PARAMETER_NUMBER] = {1, ""},
        [MBS_PARAMETER_PERCENT] = {100, "%"},
        [MBS_PARAMETER_BASIS_POINTS] = {1 / BASIS_POINT, " bp"},
    };
    const double scale = units[parameter->unit].scale;
    const char *suffix = units[parameter->unit].suffix;
    if (!(value >= parameter->low && value <= parameter->high)) {
        return MBS_REFUSE(error, "%s is %g%s; give a value from %g%s to %g%s", parameter->name,
                          scale * value, suffix, scale * parameter->low, suffix,
                          scale * parameter->high, suffix);
    }
    if (parameter->unit == MBS_PARAMETER_BASIS_POINTS && value > 0 && value < BASIS_POINT) {
        return MBS_REFUSE(error,
                          "%s is %g bp, which is next to nothing; it is in basis points, so type "
                          "100 for 1%% a year, or 0 for none",
                          parameter->name, scale * value);
    }
    return MBS_OK;
}

mbs_status rate_model_parameters(const mbs_market_settings *settings,
                                 double values[MBS_MAX_RATE_PARAMETERS], mbs_error *error) {
    const mbs_rate_model *model = settings->model;
    for (size_t i = 0; i < model->parameter_count; i++) {
        values[i] = model->parameters[i].default_value;
    }
    for (size_t i = 0; i < settings->parameter_count; i++) {
        size_t index = 0;
        MBS_TRY(find_parameter(model, settings->parameters[i].name, &index, error));
        values[index] = settings->parameters[i].value;
    }
    for (size_t i = 0; i < model->parameter_count; i++) {
        MBS_TRY(check_parameter(&model->parameters[i], values[i], error));
    }
    return model->methods->check ? model->methods->check(values, error) : MBS_OK;
}
