#ifndef BEHAVIOR_EQUATIONS_H
#define BEHAVIOR_EQUATIONS_H

#include <paydown/behavior.h>

/* A checked copy that shares nothing with `source`, and has empty text in place of NULL. */
mbs_status equations_copy(mbs_arena *arena, const mbs_equations *source, mbs_equations *copy,
                          mbs_error *error);

#endif
