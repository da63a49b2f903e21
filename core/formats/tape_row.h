/* One row of a tape as a loan. */
#ifndef FORMATS_TAPE_ROW_H
#define FORMATS_TAPE_ROW_H

#include "formats/tape_layout.h"

/* A cell that shows the units of its column. */
typedef struct {
    double value;
    size_t row; /* 0 while there is none */
} tape_witness;

typedef struct {
    tape_witness percent, fraction;
} tape_units;

typedef struct {
    mbs_rows *rows;
    mbs_row row;
    mbs_date null_date;
    tape_layout layout;
    tape_units units[MBS_TAPE_FIELD_COUNT];
    const mbs_tape_options *options;
    mbs_tape_reading *reading;
    mbs_error *error;
} tape_reader;

/* Blank when the tape has no such column. */
mbs_cell tape_cell(const tape_reader *reader, mbs_tape_field field);

/* Puts the row, the field's column and its heading before the error's message. */
mbs_status tape_failed_at(const tape_reader *reader, mbs_tape_field field);

/* Refuses a row that cannot be a loan, and reads the balance of any other. */
mbs_status tape_row_balance(const tape_reader *reader, double *balance);

/* Notes whether the row's rates and ratios are in percent. Every row is noted before any is read.
 */
mbs_status tape_row_note_units(tape_reader *reader);

/* Counts in the reading whatever it fills. */
mbs_status tape_row_loan(const tape_reader *reader, mbs_loan *loan);

#endif
