#include "functions/samples.h"

#include <paydown/catalog.h>

#include <string.h>

void sheet_check_sample(const sheet_call *call) {
    if (!call->warning->is_known) {
        mbs_model_warning(sheet_object_of(call, &sheet_behavior_argument),
                          sheet_security_of(call)->loan, call->warning->text,
                          sizeof call->warning->text);
        call->warning->is_known = true;
    }
}

static mbs_status make_published(sheet_entry *entry, const void *name, const void **value,
                                 mbs_error *error) {
    const mbs_model *model = NULL;
    MBS_TRY(mbs_behavior_find(sheet_entry_arena(entry), name, &model, error));
    *value = model;
    return MBS_OK;
}

mbs_status sheet_append_samples_missed(sheet_call *call, const mbs_loan *loan, char *buffer,
                                       size_t size) {
    static const sheet_recipe recipe = {SHEET_RESULT, make_published};
    char names[200] = "";
    for (size_t i = 0; mbs_catalog_name(i); i++) {
        const char *name = mbs_catalog_name(i);
        /* A paper's variants, such as "dunsky-ho/2", come from the same loans. */
        if (strchr(name, '/')) {
            continue;
        }
        sheet_entry *entry = NULL;
        MBS_TRY(sheet_cache_get(call->cache, &recipe, sheet_hash_text(0, name), name, &entry,
                                call->error));
        sheet_warning warning;
        mbs_model_warning(sheet_entry_value(entry), loan, warning.text, sizeof warning.text);
        if (*warning.text) {
            mbs_append(names, sizeof names, "%s%s", *names ? ", " : "", name);
        }
    }
    if (*names) {
        mbs_append(buffer, size, "%soutside the sample of %s; MBS.WHY on a result says how",
                   *buffer ? "; it is also " : "", names);
    }
    return MBS_OK;
}
