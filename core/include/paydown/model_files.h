/* Models as XML files. docs/model-files.md describes the format. */
#ifndef PAYDOWN_MODEL_FILES_H
#define PAYDOWN_MODEL_FILES_H

#include <paydown/behavior.h>

/* Never reads another file or the network. A mistake is reported with its line. */
MBS_API mbs_status mbs_model_from_xml(mbs_arena *arena, const void *bytes, size_t size,
                                      const mbs_model **model, mbs_error *error);

#endif
