/* What loans of a tape can have in common. Loans with equal keys need one forecast between them.
 *
 * A logit's odds are a level, which is the loan's own but the same on every path, times a factor
 * that reads the path but little of the loan. The shared forecast then gives the factors. For any
 * other model it gives the probabilities themselves, and the key covers all that the model reads.
 */
#ifndef BEHAVIOR_SHARING_H
#define BEHAVIOR_SHARING_H

#include "behavior/model.h"
#include "behavior/variables.h"
#include "terms/evaluator.h"

typedef struct {
    const mbs_model *whole;
    mbs_model shared; /* to forecast */
    bool gives_odds;
    const term_program *levels; /* when it does */
    double scales[CAUSE_COUNT]; /* of the probabilities that the odds give */
} model_sharing;

/* It borrows from `model`. */
model_sharing sharing_of(const mbs_model *model);

/* `setting` needs no schedule. Fails when the loan cannot be projected under the model. */
mbs_status sharing_key(const model_sharing *sharing, const loan_setting *setting, uint64_t *key,
                       mbs_error *error);

/* A key with one more number in it. */
uint64_t sharing_mix(uint64_t key, double number);

/* Writes a loan's levels from today on: `levels[cause][month * stride]`. `evaluator` has been
 * opened on the program of levels, for a loan at least this long. */
void sharing_levels(const model_sharing *sharing, const term_evaluator *evaluator,
                    const loan_setting *setting, double *const levels[CAUSE_COUNT], size_t stride);

#endif
