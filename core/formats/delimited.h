/* A file of delimited text, split into rows of fields. */
#ifndef FORMATS_DELIMITED_H
#define FORMATS_DELIMITED_H

#include <paydown/formats.h>

typedef struct mbs_delimited mbs_delimited;

mbs_status mbs_delimited_open(FILE *file, mbs_delimited **reader, mbs_error *error);
void mbs_delimited_close(mbs_delimited *reader);
void mbs_delimited_rewind(mbs_delimited *reader);

/* Blank rows come back too. */
mbs_status mbs_delimited_next(mbs_delimited *reader, mbs_row *row, mbs_error *error);

char mbs_delimited_delimiter(const mbs_delimited *reader);

/* The delimiter that the first lines of `text` use; a comma when they use none. */
char mbs_find_delimiter(const char *text);

#endif
