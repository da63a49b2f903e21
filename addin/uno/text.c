#include "uno/text.h"

#include <string.h>

const char *text_from_uno(mbs_arena *arena, const rtl_uString *string) {
    if (string->length == 0) {
        return "";
    }
    rtl_String *bytes = NULL;
    rtl_uString2String(&bytes, string->buffer, string->length, RTL_TEXTENCODING_UTF8,
                       OUSTRING_TO_OSTRING_CVTFLAGS);
    if (!bytes) {
        return NULL;
    }
    const char *text = mbs_copy_span(arena, bytes->buffer, (size_t)bytes->length);
    rtl_string_release(bytes);
    return text;
}

void text_to_uno(rtl_uString **string, const char *text) {
    rtl_string2UString(string, text, (sal_Int32)strlen(text), RTL_TEXTENCODING_UTF8,
                       OSTRING_TO_OUSTRING_CVTFLAGS);
}

bool text_equals(const rtl_uString *string, const char *ascii) {
    return rtl_ustr_ascii_compare(string->buffer, ascii) == 0;
}
