/* Reads a model file; docs/model.xsd is its schema. */
#include <paydown/formats.h>
#include <paydown/model_files.h>

#include "formats/xml.h"

#include <math.h>
#include <string.h>

enum { FORMAT_VERSION = 1 };

typedef struct {
    mbs_arena *arena;
    mbs_equations equations;
    const char *equation; /* whose terms are being read */
    mbs_error *error;
} reader;

typedef struct {
    const char *name;
    const char *attributes[5];
    mbs_status (*read)(reader *r, const xmlNode *element);
} element_kind;

static mbs_status require(const reader *r, const xmlNode *element, const char *name,
                          const char **value) {
    *value = xml_attribute(element, name);
    if (!*value) {
        return MBS_FAIL(r->error, MBS_BAD_FILE, "<%s> needs the attribute \"%s\"", element->name,
                        name);
    }
    return MBS_OK;
}

static mbs_status require_number(const reader *r, const xmlNode *element, const char *name,
                                 double *number) {
    const char *text = NULL;
    MBS_TRY(require(r, element, name, &text));
    if (mbs_read_number(mbs_text_cell(text), number, r->error) != MBS_OK) {
        mbs_error_prefix(r->error, "%s", name);
        return r->error->status;
    }
    return MBS_OK;
}

static mbs_status optional_number(const reader *r, const xmlNode *element, const char *name,
                                  double *number) {
    const char *text = xml_attribute(element, name);
    return text && *text ? require_number(r, element, name, number) : MBS_OK;
}

static mbs_status read_element(reader *r, const xmlNode *element, const element_kind *kinds) {
    for (const element_kind *kind = kinds; kind->name; kind++) {
        if (xml_is(element, kind->name)) {
            MBS_TRY(xml_allow_attributes(element, kind->attributes, r->error));
            return kind->read(r, element);
        }
    }
    char known[200] = "";
    for (const element_kind *kind = kinds; kind->name; kind++) {
        mbs_append(known, sizeof known, "%s<%s>", kind == kinds ? "" : ", ", kind->name);
    }
    return MBS_FAIL(r->error, MBS_BAD_FILE, "<%s> does not belong here; use %s", element->name,
                    known);
}

static mbs_status read_children(reader *r, const xmlNode *parent, const element_kind *kinds) {
    for (const xmlNode *child = parent->children; child; child = child->next) {
        if (child->type == XML_TEXT_NODE && !xmlIsBlankNode(child)) {
            mbs_error_set(r->error, MBS_BAD_FILE, "<%s> holds loose text; put it in an element",
                          parent->name);
            return xml_failed_at(child, r->error);
        }
        if (child->type == XML_ELEMENT_NODE && read_element(r, child, kinds) != MBS_OK) {
            const bool has_line = strncmp(r->error->message, "line ", 5) == 0;
            return has_line ? r->error->status : xml_failed_at(child, r->error);
        }
    }
    return MBS_OK;
}

static mbs_status read_source(reader *r, const xmlNode *element) {
    return xml_text(r->arena, element, &r->equations.source, r->error);
}

static mbs_status read_caution(reader *r, const xmlNode *element) {
    return xml_text(r->arena, element, &r->equations.caution, r->error);
}

static mbs_status read_definition(reader *r, const xmlNode *element) {
    mbs_definition definition = {0};
    MBS_TRY(require(r, element, "name", &definition.name));
    MBS_TRY(xml_text(r->arena, element, &definition.formula, r->error));
    return mbs_equations_define(r->arena, &r->equations, definition, r->error);
}

static mbs_status read_term(reader *r, const xmlNode *element) {
    mbs_term term = {.equation = r->equation, .status = xml_attribute(element, "status")};
    MBS_TRY(require_number(r, element, "coefficient", &term.coefficient));
    MBS_TRY(optional_number(r, element, "std-error", &term.std_error));
    MBS_TRY(xml_text(r->arena, element, &term.term, r->error));
    return mbs_equations_add(r->arena, &r->equations, term, r->error);
}

static mbs_status read_parameter(reader *r, const xmlNode *element) {
    mbs_term term = {
        .equation = "parameter", .coefficient = NAN, .status = xml_attribute(element, "status")};
    MBS_TRY(require(r, element, "name", &term.term));
    MBS_TRY(optional_number(r, element, "value", &term.coefficient));
    MBS_TRY(optional_number(r, element, "std-error", &term.std_error));
    return mbs_equations_add(r->arena, &r->equations, term, r->error);
}

static mbs_status read_range(reader *r, const xmlNode *element) {
    mbs_sample_range range = {0};
    MBS_TRY(require(r, element, "variable", &range.variable));
    MBS_TRY(require_number(r, element, "low", &range.low));
    MBS_TRY(require_number(r, element, "high", &range.high));
    return mbs_equations_bound(r->arena, &r->equations, range, r->error);
}

static mbs_status read_equation(reader *r, const xmlNode *element) {
    static const element_kind kinds[] = {
        {"term", {"coefficient", "std-error", "status"}, read_term},
        {0},
    };
    MBS_TRY(require(r, element, "name", &r->equation));
    return read_children(r, element, kinds);
}

static mbs_status read_settings(reader *r, const xmlNode *element) {
    const char *link = xml_attribute(element, "link");
    if (link) {
        MBS_TRY(mbs_link_find(link, &r->equations.link, r->error));
    }
    double period = 1;
    MBS_TRY(optional_number(r, element, "period", &period));
    return mbs_equations_set_period(&r->equations, period, r->error);
}

static mbs_status read_model(reader *r, const xmlNode *element) {
    static const element_kind kinds[] = {
        {"source", {0}, read_source},
        {"caution", {0}, read_caution},
        {"range", {"variable", "low", "high"}, read_range},
        {"parameter", {"name", "value", "std-error", "status"}, read_parameter},
        {"define", {"name"}, read_definition},
        {"equation", {"name"}, read_equation},
        {0},
    };
    r->equations.name = xml_attribute(element, "name");
    MBS_TRY(read_settings(r, element));
    return read_children(r, element, kinds);
}

/* The version comes first: a later format may have anything else changed. */
static mbs_status check_version(const reader *r, const xmlNode *root) {
    if (!xml_is(root, "model")) {
        return MBS_FAIL(r->error, MBS_BAD_FILE,
                        "this is not a model file: it starts with <%s>, not <model>", root->name);
    }
    double version = 0;
    MBS_TRY(require_number(r, root, "format", &version));
    if (version != FORMAT_VERSION) {
        return MBS_FAIL(
            r->error, MBS_BAD_FILE,
            "the model has format %g, and this Paydown reads format %d; upgrade Paydown", version,
            FORMAT_VERSION);
    }
    return MBS_OK;
}

static mbs_status read_root(reader *r, const xmlNode *root) {
    static const element_kind kinds[] = {
        {"model", {"format", "name", "link", "period"}, read_model},
        {0},
    };
    MBS_TRY(check_version(r, root));
    return read_element(r, root, kinds);
}

mbs_status mbs_model_from_xml(mbs_arena *arena, const void *bytes, size_t size,
                              const mbs_model **model, mbs_error *error) {
    xmlDoc *document = NULL;
    MBS_TRY(xml_parse(bytes, size, &document, error));
    mbs_arena scratch = {0};
    reader r = {.arena = &scratch, .error = error};
    mbs_status status = read_root(&r, xmlDocGetRootElement(document));
    if (status == MBS_OK) {
        status = mbs_model_make(arena, &r.equations, model, error);
    }
    mbs_arena_free(&scratch);
    xmlFreeDoc(document);
    return status;
}
