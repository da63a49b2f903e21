/* The functions that a term may call. */
#ifndef TERMS_FUNCTIONS_H
#define TERMS_FUNCTIONS_H

#include "terms/graph.h"

enum { TERM_MOST_ARGUMENTS = MBS_MAX_MONTHS + 1 }; /* `choose` with a value for every month */

typedef struct term_function term_function;

/* Fails on an unknown name, suggesting the nearest. */
mbs_status term_function_find(const char *name, const term_function **function, mbs_error *error);

/* Fails, showing how the function is written, when the arguments do not suit it. */
mbs_status term_function_call(term_graph *graph, const term_function *function,
                              const term_id *arguments, size_t count, term_id *result,
                              mbs_error *error);

#endif
