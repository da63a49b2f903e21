/* Catalog models, adjusted models and paths of chosen mortgage rates. */
#ifndef CORE_MODEL_FIXTURES_H
#define CORE_MODEL_FIXTURES_H

#include "core/loan_fixtures.h"

/* Made up, since the thesis prints none for the alternative model. */
static const mbs_variable alternative_parameters[] = {
    {"alpha0", 0.01}, {"alpha1", 0.03}, {"alpha2", 0.6}, {"beta0", 0.3},  {"gamma0", 0.01},
    {"gamma1", 0.05}, {"gamma2", 0},    {"gamma3", 1},   {"gamma4", 0.01}};

/* A catalog model that can be projected. */
static inline const mbs_model *complete_model(const char *name) {
    const mbs_model *model = behavior(name);
    if (mbs_model_check_complete(model, test_error) != MBS_OK) {
        REQUIRE_OK(mbs_model_set_parameters(test_arena, model, alternative_parameters,
                                            MBS_COUNT(alternative_parameters), &model, test_error));
    }
    return model;
}

static inline const mbs_model *adjusted(const mbs_model *base, mbs_adjustments adjustments) {
    const mbs_model *model = NULL;
    REQUIRE_OK(mbs_model_adjust(test_arena, base, adjustments, &model, test_error));
    return model;
}

static inline mbs_adjustments no_adjustments(void) {
    return mbs_model_adjustments(behavior("0 CPR"));
}

/* One path with these mortgage rates. The curve is flat, so that its past is like its future. */
static inline mbs_market_settings settings_with_rates(const double *rates, size_t count) {
    mbs_market_settings settings = settings_of_2006("none");
    settings.curve = flat_curve(MBS_ZERO, 0.04);
    settings.mortgage_path = rates;
    settings.mortgage_path_count = count;
    return settings;
}

#endif
