/* The published models, compiled in as XML and found by name. */
#ifndef PAYDOWN_CATALOG_H
#define PAYDOWN_CATALOG_H

#include <paydown/behavior.h>

/* The behavior that `text` names: a speed ("165 PSA") or a published model ("dunsky-ho").
 * Fails on any other text, suggesting the nearest name. */
MBS_API mbs_status mbs_behavior_find(mbs_arena *arena, const char *text, const mbs_model **model,
                                     mbs_error *error);

/* The name of each published model in turn, then NULL. */
MBS_API const char *mbs_catalog_name(size_t index);

#endif
