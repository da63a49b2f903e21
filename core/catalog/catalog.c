#include <paydown/catalog.h>
#include <paydown/model_files.h>

#include "catalog/files.h"

/* The model that a paper's name alone stands for can also be asked for in full. */
static const struct {
    const char *full, *plain;
} full_names[] = {
    {"dunsky-ho/4", "dunsky-ho"},
    {"lacour-little/enhanced", "lacour-little"},
    {"schwartz-torous/1", "schwartz-torous"},
    {"schwartz-torous/2", "schwartz-torous/cubic"},
    {"deng-quigley/3", "deng-quigley"},
};

const char *mbs_catalog_name(size_t index) {
    const catalog_file *file = catalog_files;
    while (file->name && index-- > 0) {
        file++;
    }
    return file->name;
}

static const char *file_name_of(const char *name) {
    for (size_t i = 0; i < MBS_COUNT(full_names); i++) {
        if (mbs_same_name(name, full_names[i].full)) {
            return full_names[i].plain;
        }
    }
    return name;
}

static mbs_status refuse_name(const char *name, mbs_error *error) {
    mbs_suggestion suggestion = {.typed = name};
    for (const catalog_file *file = catalog_files; file->name; file++) {
        mbs_suggest(&suggestion, file->name);
    }
    if (suggestion.nearest) {
        return MBS_REFUSE(error, "there is no model named \"%.60s\"; did you mean \"%s\"?", name,
                          suggestion.nearest);
    }
    return MBS_REFUSE(error,
                      "there is no model named \"%.60s\"; give a name such as \"dunsky-ho\", or a "
                      "speed such as \"165 PSA\"",
                      name);
}

mbs_status mbs_behavior_find(mbs_arena *arena, const char *text, const mbs_model **model,
                             mbs_error *error) {
    if (mbs_is_speed(text)) {
        return mbs_model_from_speed(arena, text, model, error);
    }
    const char *name = file_name_of(text);
    for (const catalog_file *file = catalog_files; file->name; file++) {
        if (mbs_same_name(name, file->name)) {
            return mbs_model_from_xml(arena, file->bytes, file->size, model, error);
        }
    }
    return refuse_name(text, error);
}
