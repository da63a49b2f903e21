/* Between LibreOffice's UTF-16 strings and our UTF-8. */
#ifndef UNO_TEXT_H
#define UNO_TEXT_H

#include "uno/api.h"

#include <paydown/base.h>

/* NULL when memory runs out. Empty text takes no memory. */
const char *text_from_uno(mbs_arena *arena, const rtl_uString *string);

/* Replaces `*string`, which may start as NULL and is NULL again if memory runs out. */
void text_to_uno(rtl_uString **string, const char *text);

bool text_equals(const rtl_uString *string, const char *ascii);

#endif
