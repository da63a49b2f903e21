/* The functions' names and help: the methods of com.sun.star.sheet.XAddIn. */
#ifndef UNO_WIZARD_H
#define UNO_WIZARD_H

#include "sheet/sheet.h"
#include "uno/object.h"

/* Files store a function as SERVICE.METHOD, so this name is part of the file format. */
#define ADDIN_SERVICE "MBS"

/* The function whose method has that name, such as "OAS"; otherwise NULL. */
const sheet_function *function_named(const rtl_uString *method);

void wizard_method_name(const incoming_call *call);
void wizard_display_name(const incoming_call *call);
void wizard_function_help(const incoming_call *call);
void wizard_argument_name(const incoming_call *call);
void wizard_argument_help(const incoming_call *call);
void wizard_category(const incoming_call *call);

#endif
