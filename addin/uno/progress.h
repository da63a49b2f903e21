/* A bar in Calc's status line, for a call that turns out to be long. */
#ifndef UNO_PROGRESS_H
#define UNO_PROGRESS_H

#include "uno/office.h"

/* Start with `progress_bar bar = {0}`. */
typedef struct {
    double next_update; /* in seconds; 0 until the first report */
    bool is_started;
    office_scope scope;
    office_value indicator;
    office_value frozen_window;
} progress_bar;

/* Shows nothing for a workbook without a view, as while it loads. Calc may handle events, and run
 * other formulas, before this returns. */
void progress_show(progress_bar *bar, office_value document, double done);

void progress_end(progress_bar *bar);

#endif
