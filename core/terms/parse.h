#ifndef TERMS_PARSE_H
#define TERMS_PARSE_H

#include "terms/graph.h"

enum { TERM_LONGEST_TEXT = 20000, TERM_LONGEST_NAME = 63, TERM_DEEPEST_NESTING = 50 };

/* Gives the names in a formula their meaning. */
typedef struct {
    mbs_status (*find)(void *context, const char *name, term_id *node, mbs_error *error);
    void *context;
} term_names;

/* Adds the formula `text` to `graph`. A mistake is reported with its position, from 1. */
mbs_status term_parse(term_graph *graph, term_names names, const char *text, term_id *node,
                      mbs_error *error);

/* Whether a formula could refer to `text` as a name. */
bool term_is_name(const char *text);

#endif
