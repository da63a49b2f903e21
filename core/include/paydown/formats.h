/* Reading numbers, dates and tables as people type and save them. docs/files.md lists what is
 * accepted. Errors name the row and column; the caller adds the name of the file or argument. */
#ifndef PAYDOWN_FORMATS_H
#define PAYDOWN_FORMATS_H

#include <paydown/calibration.h>

#include <stdio.h>

/* ---- One typed value. A number passes through; text is read; a blank is an error. ---- */

/* "6.5%" is 0.065; "$1,250,000.50", "6,5" and "(12)" are read too. A point alone is a decimal
 * point, and "1,250" is refused as ambiguous. */
MBS_API mbs_status mbs_read_number(mbs_cell cell, double *number, mbs_error *error);

/* A serial number counts days from `null_date` (1899-12-30 when that is all zeros).
 * "6/1/2006" is refused as ambiguous. */
MBS_API mbs_status mbs_read_date(mbs_cell cell, mbs_date null_date, mbs_date *date,
                                 mbs_error *error);

/* 10, "10Y", "3 Mo" or "1.5 Month", in years. */
MBS_API mbs_status mbs_read_tenor(mbs_cell cell, double *years, mbs_error *error);

/* ---- Rows of a range or of a file of delimited text ---- */

typedef enum { MBS_ORDER_UNKNOWN, MBS_MONTH_FIRST, MBS_DAY_FIRST } mbs_date_order;

/* Set `range` or `file`. Both stay the caller's. A file must be seekable, and is read from its
 * start wherever it stands. */
typedef struct {
    const mbs_table *range;
    FILE *file;
    mbs_date null_date;        /* of a range's serial numbers; a file's count from 1899-12-30 */
    mbs_date_order date_order; /* for a layout that fixes it; otherwise the dates decide */
} mbs_source;

/* A reader holds one row at a time, so its memory does not grow with the file. */
typedef struct mbs_rows mbs_rows;

/* Valid until the next row is read. A file's cells are all text: UTF-8, unquoted and trimmed. */
typedef struct {
    const mbs_cell *cells;
    size_t count;  /* 0 after the last row */
    size_t number; /* as a spreadsheet would show it, from 1 */
} mbs_row;

/* A number as written: "6.5%" has the value 6.5 and `percent` set. */
typedef struct {
    double value;
    bool percent;
} mbs_figure;

MBS_API mbs_status mbs_rows_open(mbs_source source, mbs_rows **rows, mbs_error *error);
MBS_API void mbs_rows_close(mbs_rows *rows);

/* Moves to the next row that is not blank. Titles and headings are rows like any other. */
MBS_API mbs_status mbs_rows_next(mbs_rows *rows, mbs_row *row, mbs_error *error);

/* Goes back to before the first row. */
MBS_API void mbs_rows_rewind(mbs_rows *rows);

/* A cell of the current row as a number or a date. Columns count from 0. When the cell alone is
 * ambiguous ("1,250", "6/1/2006") the rest of its column decides, then the rest of the source. */
MBS_API mbs_status mbs_rows_figure(mbs_rows *rows, size_t column, mbs_figure *figure,
                                   mbs_error *error);
MBS_API mbs_status mbs_rows_date(mbs_rows *rows, size_t column, mbs_date *date, mbs_error *error);

/* Whether semicolons part the fields, or a number read so far has a decimal comma. */
MBS_API bool mbs_rows_seem_european(const mbs_rows *rows);

/* A row is blank past its last cell. */
static inline mbs_cell mbs_row_cell(mbs_row row, size_t column) {
    return column < row.count ? row.cells[column] : mbs_text_cell("");
}

/* Whether a cell is blank or stands for no value: "N/A", "#N/A", "ND", "." and the like. */
MBS_API bool mbs_cell_is_missing(mbs_cell cell);

/* ---- Tables of rates ---- */

/* What the numbers of a table mean. One with a percent sign is in percent regardless. */
typedef enum {
    MBS_UNITS_OF_RATES,  /* percent when any is above 0.3 in size, otherwise fractions */
    MBS_UNITS_OF_SPEEDS, /* percent when any is above 1, otherwise fractions */
    MBS_UNITS_PERCENT,
    MBS_UNITS_FRACTION,
    MBS_UNITS_BASIS_POINTS,
} mbs_units;

/* Everything below comes back in decimals: 25 basis points are 0.0025. */

/* Tenors and their values, in two rows or two columns, in any order. */
MBS_API mbs_status mbs_read_tenor_values(mbs_arena *arena, mbs_source source, mbs_units units,
                                         mbs_tenor_values *values, mbs_error *error);

typedef struct {
    mbs_tenor_values quotes;
    mbs_date date; /* of the row that was picked; else the date that was asked for */
} mbs_curve_quotes;

/* As mbs_read_tenor_values, or one day of a table with a date column and a column per tenor:
 * `date`, or with no date the latest day that has quotes. A file may be the Treasury's XML feed. */
MBS_API mbs_status mbs_read_curve_quotes(mbs_arena *arena, mbs_source source, mbs_units units,
                                         mbs_date date, mbs_curve_quotes *curve, mbs_error *error);

typedef struct {
    const double *values;
    size_t count;
} mbs_rate_list;

/* One row or one column of rates, with or without a heading. */
MBS_API mbs_status mbs_read_rate_list(mbs_arena *arena, mbs_source source, mbs_units units,
                                      mbs_rate_list *list, mbs_error *error);

/* Dates and their values in two columns or two rows, in any order. Dates with no value are left
 * out. A table with no dates is read as a list, and `dates` is then NULL. MBS_UNITS_FRACTION
 * leaves an index as it is written. */
MBS_API mbs_status mbs_read_time_series(mbs_arena *arena, mbs_source source, mbs_units units,
                                        mbs_time_series *series, mbs_error *error);

/* ---- Swaption volatilities ---- */

typedef struct {
    const double *years;
    size_t count;
} mbs_tenor_list;

/* Every cell that is not blank, as a tenor. */
MBS_API mbs_status mbs_read_tenor_list(mbs_arena *arena, mbs_source source, mbs_tenor_list *list,
                                       mbs_error *error);

/* Which quotes to read. An empty list means all; one that names what the table lacks is an error.
 */
typedef struct {
    mbs_volatility_type type;
    mbs_tenor_list expiries, tenors;
} mbs_swaption_choice;

typedef struct {
    mbs_swaption_quotes quotes; /* by expiry, then tenor */
    size_t skipped;             /* chosen places that have no value */
} mbs_swaption_table;

/* A matrix with expiries down and tenors across, or three columns of expiry, tenor and volatility.
 * Normal volatilities are written in basis points, and Black's in percent or as fractions. */
MBS_API mbs_status mbs_read_swaption_table(mbs_arena *arena, mbs_source source,
                                           mbs_swaption_choice choice, mbs_swaption_table *table,
                                           mbs_error *error);

#endif
