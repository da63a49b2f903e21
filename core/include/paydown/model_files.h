/* Models as XML files and as tables. docs/model-files.md describes both. */
#ifndef PAYDOWN_MODEL_FILES_H
#define PAYDOWN_MODEL_FILES_H

#include <paydown/behavior.h>
#include <paydown/formats.h>

/* Whether a file starts as XML does, in any encoding that mbs_model_from_xml reads. */
MBS_API bool mbs_is_xml(const void *bytes, size_t size);

/* Never reads another file or the network. A mistake is reported with its line. */
MBS_API mbs_status mbs_model_from_xml(mbs_arena *arena, const void *bytes, size_t size,
                                      const mbs_model **model, mbs_error *error);

/* Terminated UTF-8, from which mbs_model_from_xml makes the same model to the last bit. */
MBS_API mbs_status mbs_model_to_xml(mbs_arena *arena, const mbs_model *model, const char **xml,
                                    mbs_error *error);

/* From a table of equation, term and coefficient, or else from one row or column of CPRs in
 * `units`. A mistake is reported with its row. */
MBS_API mbs_status mbs_model_from_table(mbs_arena *arena, mbs_source source, mbs_units units,
                                        const mbs_model **model, mbs_error *error);

/* The model under the headings equation, term, coefficient, std error, z and status, as
 * mbs_model_from_table reads it. The table borrows text from the model. */
MBS_API mbs_status mbs_model_table(mbs_arena *arena, const mbs_model *model, mbs_table *table,
                                   mbs_error *error);

/* Its name, source, settings and sample ranges, under the headings name and value. */
MBS_API mbs_status mbs_model_summary(mbs_arena *arena, const mbs_model *model, mbs_table *table,
                                     mbs_error *error);

typedef struct {
    const mbs_variable *items;
    size_t count;
} mbs_parameter_list;

/* Two columns, of names and values, for mbs_model_set_parameters. */
MBS_API mbs_status mbs_read_parameters(mbs_arena *arena, mbs_source source,
                                       mbs_parameter_list *parameters, mbs_error *error);

#endif
