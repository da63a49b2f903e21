/* A cell can hold only an error's code, so the reason for each code is kept here. */
#ifndef SHEET_REASONS_H
#define SHEET_REASONS_H

#include <paydown/base.h>

/* Calc keeps its own codes below 1,000, and 32,767 for #N/A. */
enum { SHEET_FIRST_CODE = 7001, SHEET_CODE_COUNT = 25000 };

typedef struct sheet_reasons sheet_reasons;

/* NULL when memory runs out. */
sheet_reasons *sheet_reasons_open(void);
void sheet_reasons_close(sheet_reasons *reasons);

/* The same message gets the same code. When all are taken, the longest unused is given anew. */
int sheet_reasons_code(sheet_reasons *reasons, const mbs_error *error);

/* The reason for one of our codes, or what one of Calc's own means. */
const char *sheet_reasons_explain(const sheet_reasons *reasons, int code);

#endif
