/* Safe reading of XML from strangers, on libxml2. Errors name the line. */
#ifndef FORMATS_XML_H
#define FORMATS_XML_H

#include <paydown/base.h>

#include <libxml/tree.h>

enum { XML_LARGEST_FILE = 64 << 20 };

/* A file as libxml2 is given it. */
typedef struct {
    const char *bytes;
    size_t size;
    const char *encoding; /* that overrules the declaration; NULL when that is to be trusted */
} xml_input;

/* Allows for what editors leave at the start of a file. `input` may borrow `bytes`. */
mbs_status xml_mend_start(mbs_arena *arena, const void *bytes, size_t size, xml_input *input,
                          mbs_error *error);

/* Refuses a document type, and with it every entity: nothing outside `bytes` is ever read.
 * The caller frees the document with xmlFreeDoc. */
mbs_status xml_parse(const void *bytes, size_t size, xmlDoc **document, mbs_error *error);

/* Whether the element has this name, in any namespace. */
bool xml_is(const xmlNode *element, const char *name);

/* The element's text, trimmed, in `arena`. Fails when it holds another element. */
mbs_status xml_text(mbs_arena *arena, const xmlNode *element, const char **text, mbs_error *error);

/* An attribute's value, which the document owns; NULL when it is absent. */
const char *xml_attribute(const xmlNode *element, const char *name);

/* Fails on an attribute that is not among `names`, which end with NULL. */
mbs_status xml_allow_attributes(const xmlNode *element, const char *const *names, mbs_error *error);

/* Puts the element's line before the error's message, and returns its status. */
mbs_status xml_failed_at(const xmlNode *element, mbs_error *error);

#endif
