/* Finds out whether a workbook uses our functions, without calculating anything. */
#ifndef UNO_FORMULA_SEARCH_H
#define UNO_FORMULA_SEARCH_H

#include "uno/office.h"

/* Looks in every cell, hidden or not, and in every named expression. */
bool workbook_uses_addin(office_value document);

#endif
