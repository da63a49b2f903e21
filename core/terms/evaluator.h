/* Runs a program through one loan's life. Time is the loan's age: 0 at origination, and 1 in
 * its first month. In order:
 *
 * 1. term_evaluator_open;
 * 2. write each variable below the path level through term_evaluator_values;
 * 3. term_evaluator_prepare, for everything that is the same on all paths;
 * 4. bind each path variable, then term_evaluator_step through the ages from 0. */
#ifndef TERMS_EVALUATOR_H
#define TERMS_EVALUATOR_H

#include "terms/kernel.h"
#include "terms/program.h"

typedef struct {
    const term_program *program;
    const term_kernel *kernel;
    term_slot *slots;
    size_t ages;  /* covered by a series, from 0 */
    size_t width; /* of a row of paths */

    /* Every row of paths. Copying these doubles out and back rewinds the evaluator. */
    double *state;
    size_t state_size;
} term_evaluator;

mbs_status term_evaluator_open(mbs_arena *arena, const term_program *program, mbs_kernel kernel,
                               size_t last_age, size_t width, term_evaluator *evaluator,
                               mbs_error *error);

/* A node's number, its series by age, or its row of paths, according to its level. */
static inline double *term_evaluator_values(const term_evaluator *evaluator, term_id id) {
    return evaluator->slots[id].values;
}

static inline const double *term_evaluator_output(const term_evaluator *evaluator, size_t index) {
    return term_evaluator_values(evaluator, evaluator->program->outputs.ids[index]);
}

void term_evaluator_prepare(const term_evaluator *evaluator);

/* Gives a path variable its values until it is bound again: a row, or one number for all lanes. */
static inline void term_evaluator_bind(const term_evaluator *evaluator, term_id id,
                                       const double *values, bool is_scalar) {
    evaluator->slots[id] = (term_slot){.values = (double *)values, .is_scalar = is_scalar};
}

/* Brings the outputs up to date for `age`. Within a period they hold. */
void term_evaluator_step(const term_evaluator *evaluator, size_t age);

#endif
