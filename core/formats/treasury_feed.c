/* An Atom feed in which each entry's <content> has <properties>: NEW_DATE, and a yield in percent
 * for each tenor, named as BC_10YEAR is. A tenor with no quote is empty or left out. */
#include "formats/treasury_feed.h"

#include <paydown/model_files.h>

#include "formats/spelling.h"
#include "formats/xml.h"

#include <string.h>

enum { MOST_COLUMNS = 32, MOST_ENTRIES = 100000, START_SIZE = 256, NAME_SIZE = 32 };

bool mbs_may_be_treasury_feed(mbs_source source) {
    if (source.range || !source.file || fseek(source.file, 0, SEEK_SET) != 0) {
        return false;
    }
    char start[START_SIZE] = "";
    const size_t size = fread(start, 1, sizeof start - 1, source.file);
    return mbs_is_xml(start, size) && !mbs_mentions(start, "<html") &&
           !mbs_mentions(start, "doctype html");
}

/* `node` or the first later sibling that is an element with this name; NULL when there is none. */
static const xmlNode *find_element(const xmlNode *node, const char *name) {
    while (node && !(node->type == XML_ELEMENT_NODE && xml_is(node, name))) {
        node = node->next;
    }
    return node;
}

/* Finds the column of a yield's field, or else heads a new one. Column 0 holds the dates. */
static mbs_status find_column(mbs_table *table, const char *field, size_t *column,
                              mbs_error *error) {
    char name[NAME_SIZE];
    mbs_format(name, sizeof name, "%s", field + strlen("BC_"));
    char *point = strchr(name, '_'); /* BC_1_5MONTH is a month and a half */
    if (point) {
        *point = '.';
    }
    double years = 0;
    MBS_TRY(mbs_read_tenor(mbs_text_cell(name), &years, error));
    for (*column = 1; *column < table->columns; ++*column) {
        mbs_cell *heading = mbs_table_at(table, 0, *column);
        if (heading->text || heading->number == years) {
            *heading = mbs_number_cell(years);
            return MBS_OK;
        }
    }
    return MBS_FAIL(error, MBS_TOO_LARGE, "the feed has more than %d tenors", MOST_COLUMNS - 1);
}

static mbs_status read_yield(const char *text, mbs_cell *cell, mbs_error *error) {
    if (mbs_cell_is_missing(mbs_text_cell(text))) {
        return MBS_OK;
    }
    MBS_TRY(mbs_read_number(mbs_text_cell(text), &cell->number, error));
    cell->text = strchr(text, '%') ? text : NULL;
    return MBS_OK;
}

static mbs_status read_field(mbs_arena *arena, const xmlNode *field, mbs_table *table, size_t row,
                             mbs_error *error) {
    const char *name = (const char *)field->name;
    const bool is_date = xml_is(field, "NEW_DATE");
    /* BC_30YEARDISPLAY repeats BC_30YEAR for the Treasury's own pages. */
    if (!is_date && (!mbs_starts_with(name, "bc_") || mbs_mentions(name, "display"))) {
        return MBS_OK;
    }
    size_t column = 0;
    if (!is_date) {
        MBS_TRY(find_column(table, name, &column, error));
    }
    mbs_cell *cell = mbs_table_at(table, row, column);
    if (!mbs_cell_is_blank(*cell)) {
        return MBS_FAIL(error, MBS_BAD_FILE, "the entry has <%s> twice; keep one", name);
    }
    const char *text = NULL;
    MBS_TRY(xml_text(arena, field, &text, error));
    if (!is_date) {
        return read_yield(text, cell, error);
    }
    mbs_date date;
    *cell = mbs_text_cell(text);
    return mbs_read_date(*cell, (mbs_date){0}, &date, error);
}

static mbs_status read_entry(mbs_arena *arena, const xmlNode *entry, mbs_table *table, size_t row,
                             mbs_error *error) {
    const xmlNode *content = find_element(entry->children, "content");
    const xmlNode *properties = content ? find_element(content->children, "properties") : NULL;
    for (const xmlNode *field = properties ? properties->children : NULL; field;
         field = field->next) {
        if (field->type == XML_ELEMENT_NODE &&
            read_field(arena, field, table, row, error) != MBS_OK) {
            return xml_failed_at(field, error);
        }
    }
    if (mbs_cell_is_blank(*mbs_table_at(table, row, 0))) {
        mbs_error_set(error, MBS_BAD_FILE,
                      "the entry has no NEW_DATE; fetch the Treasury's feed of par yield curves");
        return xml_failed_at(entry, error);
    }
    return MBS_OK;
}

static mbs_status read_feed(mbs_arena *arena, const xmlNode *feed, mbs_table *table,
                            mbs_error *error) {
    const xmlNode *first = find_element(feed->children, "entry");
    size_t count = 0;
    for (const xmlNode *entry = first; entry; entry = find_element(entry->next, "entry")) {
        count++;
    }
    if (count > MOST_ENTRIES) {
        return MBS_FAIL(error, MBS_TOO_LARGE, "the feed has more than %d entries; fetch one year",
                        MOST_ENTRIES);
    }
    MBS_TRY(mbs_table_make(arena, count + 1, MOST_COLUMNS, table, error));
    *mbs_table_at(table, 0, 0) = mbs_text_cell("Date");
    size_t row = 1;
    for (const xmlNode *entry = first; entry; entry = find_element(entry->next, "entry")) {
        MBS_TRY(read_entry(arena, entry, table, row++, error));
    }
    if (mbs_cell_is_blank(*mbs_table_at(table, 0, 1))) {
        return MBS_FAIL(error, MBS_BAD_FILE,
                        "the XML has no entry with yields such as BC_10YEAR; fetch the Treasury's "
                        "feed of par yield curves, or save the table as CSV");
    }
    return MBS_OK;
}

mbs_status mbs_read_treasury_feed(mbs_arena *arena, FILE *file, mbs_table *table,
                                  mbs_error *error) {
    const long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    /* One byte past the limit is enough for the parser to refuse the file. */
    const size_t size =
        length < 0 || length > XML_LARGEST_FILE ? XML_LARGEST_FILE + 1U : (size_t)length;
    char *bytes = mbs_alloc(arena, size, 1);
    if (!bytes) {
        return MBS_OUT_OF_MEMORY(error);
    }
    if (fseek(file, 0, SEEK_SET) != 0 || fread(bytes, 1, size, file) != size) {
        return MBS_FAIL(error, MBS_BAD_FILE, "the file could not be read to its end; try again");
    }
    xmlDoc *document = NULL;
    MBS_TRY(xml_parse(bytes, size, &document, error));
    const mbs_status status = read_feed(arena, xmlDocGetRootElement(document), table, error);
    xmlFreeDoc(document);
    return status;
}
