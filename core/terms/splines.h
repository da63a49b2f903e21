/* A spline whose slopes depend on a band, such as a refinancing curve for each level of burnout,
 * is written as a term for every segment and band. Only one band applies to a path, so looking up
 * its slopes is several times cheaper than evaluating every term. */
#ifndef TERMS_SPLINES_H
#define TERMS_SPLINES_H

#include "terms/addend.h"

/* Replaces each such family of addends with one OP_SPLINE. Returns how many addends are left. */
size_t term_fuse_splines(term_graph *graph, term_addend *addends, size_t count);

#endif
