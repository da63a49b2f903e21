#ifndef TERMS_ADDEND_H
#define TERMS_ADDEND_H

#include "terms/graph.h"

/* A term of a sum as weight × inner × outer. When the term reads a path, the weight takes every
 * factor that does not; `outer` is TERM_ONE unless there are several that do. */
typedef struct term_addend {
    term_id weight, inner, outer;
} term_addend;

#endif
