/* A weighted sum of terms, arranged so that each part is evaluated at its own level. */
#ifndef TERMS_SUM_H
#define TERMS_SUM_H

#include "terms/graph.h"

/* Start with `term_sum sum = {0}`. */
typedef struct {
    struct term_addend *addends;
    size_t count;
} term_sum;

/* The whole sum is `off_path + on_path`. */
typedef struct {
    term_id off_path; /* the same on every path */
    term_id on_path;  /* TERM_ZERO when no term reads a path */
} term_parts;

void term_sum_add(term_graph *graph, term_sum *sum, double coefficient, term_id term);
term_parts term_sum_parts(term_graph *graph, term_sum *sum);
term_id term_sum_total(term_graph *graph, term_sum *sum);

#endif
