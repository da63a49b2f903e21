/* A small table of rates held whole, so that it can be read down or across. */
#ifndef FORMATS_SMALL_TABLE_H
#define FORMATS_SMALL_TABLE_H

#include <paydown/formats.h>

typedef enum {
    MBS_ENTRY_TEXT, /* dates too: a title may hold one */
    MBS_ENTRY_MISSING,
    MBS_ENTRY_NUMBER,
    MBS_ENTRY_TENOR, /* with a unit */
} mbs_entry_kind;

/* A cell that is not blank. */
typedef struct {
    mbs_entry_kind kind;
    mbs_cell cell;
    mbs_figure figure; /* a tenor's is in years */
    size_t row, column;
} mbs_entry;

/* Entries row by row. */
typedef struct {
    mbs_entry *entries;
    size_t count;
} mbs_small_table;

/* A row, which runs across, or a column. */
typedef struct {
    bool across;
    size_t index;
} mbs_line;

mbs_status mbs_small_table_read(mbs_arena *arena, mbs_source source, mbs_small_table *table,
                                mbs_error *error);

/* A tenor with a unit, or a bare number of which `per_year` make a year. */
mbs_status mbs_entry_years(const mbs_entry *entry, double per_year, double *years,
                           mbs_error *error);

static inline bool mbs_entry_is_data(const mbs_entry *entry) {
    return entry->kind == MBS_ENTRY_NUMBER || entry->kind == MBS_ENTRY_TENOR;
}

/* Refuses an entry that stands where a rate belongs and is not a number. */
mbs_status mbs_entry_require_number(const mbs_entry *entry, mbs_error *error);

static inline bool mbs_entry_is_on(const mbs_entry *entry, mbs_line line) {
    return (line.across ? entry->row : entry->column) == line.index;
}

/* How far along a row or a column an entry lies. */
static inline size_t mbs_entry_position(const mbs_entry *entry, bool across) {
    return across ? entry->column : entry->row;
}

#endif
