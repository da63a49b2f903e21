/* A deal's classes and schedules as tables. docs/deals.md describes them. */
#ifndef PAYDOWN_DEAL_FILES_H
#define PAYDOWN_DEAL_FILES_H

#include <paydown/deal.h>
#include <paydown/formats.h>

/* What mbs_deal_make takes. */
typedef struct {
    mbs_class *classes;
    size_t count;
} mbs_class_list;

/* `units` are those of coupons, caps, floors and index levels. A margin shows its own. */
MBS_API mbs_status mbs_read_classes(mbs_arena *arena, mbs_source source, mbs_units units,
                                    mbs_class_list *list, mbs_error *error);

typedef enum {
    MBS_SCHEDULE_OF_BALANCES,
    MBS_SCHEDULE_OF_PRINCIPAL,
    MBS_SCHEDULE_OF_EITHER, /* principal when a column adds up to its class's size */
} mbs_schedule_type;

/* Gives the PACs and TACs of `list` their schedules, and any blank sizes that those imply. */
MBS_API mbs_status mbs_read_schedules(mbs_arena *arena, mbs_source source, mbs_schedule_type type,
                                      mbs_class_list *list, mbs_error *error);

/* A heading row and then a row for each class, as mbs_read_classes reads them. The table borrows
 * its text from `deal`. */
MBS_API mbs_status mbs_deal_table(mbs_arena *arena, const mbs_deal *deal, mbs_table *table,
                                  mbs_error *error);

/* The name of a class as a cell holds it: trimmed text, or a number spelled out. */
MBS_API mbs_status mbs_read_class_name(mbs_arena *arena, mbs_cell cell, const char **name,
                                       mbs_error *error);

#endif
