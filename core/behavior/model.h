/* The inside of a model. */
#ifndef BEHAVIOR_MODEL_H
#define BEHAVIOR_MODEL_H

#include "behavior/scope.h"
#include "terms/program.h"

enum { OUTPUT_PREPAY, OUTPUT_DEFAULT, OUTPUT_COUNT };

struct mbs_model {
    mbs_equations equations;
    term_program program;
};

/* `model` compiled again with some variables held. It borrows from `model`. */
mbs_status model_holding(mbs_arena *arena, const mbs_model *model, held_values held,
                         const mbs_model **result, mbs_error *error);

#endif
