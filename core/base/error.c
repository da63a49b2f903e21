#include <paydown/base.h>

void mbs_error_set(mbs_error *error, mbs_status status, const char *format, ...) {
    /* The arguments may point into the old message, so it is replaced only at the end. */
    mbs_error fresh = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    mbs_vformat(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    /* A reason is one line, whatever typed text it quotes. */
    for (char *at = fresh.message; *at; at++) {
        if ((unsigned char)*at < ' ') {
            *at = ' ';
        }
    }
    *error = fresh;
}

void mbs_error_prefix(mbs_error *error, const char *format, ...) {
    char context[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    mbs_vformat(context, sizeof context, format, arguments);
    va_end(arguments);
    mbs_error_set(error, error->status, "%s: %s", context, error->message);
}
