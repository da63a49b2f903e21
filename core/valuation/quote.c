#include <paydown/valuation.h>

#include <string.h>

static const char digits[] = "0123456789";

/* What follows the handle and its hyphen: two digits of 32nds, then eighths of one or "+". */
static bool read_32nds(const char *text, double *fraction) {
    if (strspn(text, digits) < 2) {
        return false;
    }
    const int ticks = 10 * (text[0] - '0') + (text[1] - '0');
    int eighths = 0;
    text += 2;
    if (*text == '+' || (*text >= '0' && *text <= '7')) {
        eighths = *text == '+' ? 4 : *text - '0';
        text++;
    }
    *fraction = ticks / 32.0 + eighths / 256.0;
    return ticks < 32 && *mbs_skip_spaces(text) == '\0';
}

mbs_status mbs_parse_price(const char *text, double *price, mbs_error *error) {
    const char *start = mbs_skip_spaces(text);
    const char *end = mbs_scan_number(start, price);
    if (end && *mbs_skip_spaces(end) == '\0') {
        return MBS_OK;
    }
    double fraction = 0;
    const bool has_whole_handle = end && end == start + strspn(start, digits);
    if (has_whole_handle && *end == '-' && read_32nds(end + 1, &fraction)) {
        *price += fraction;
        return MBS_OK;
    }
    return MBS_REFUSE(
        error,
        "price is \"%.60s\"; type a number, or 32nds from 00 to 31 such as \"101-16\", "
        "\"101-16+\" or \"101-162\"",
        text);
}
