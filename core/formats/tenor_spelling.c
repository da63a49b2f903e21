/* Tenors: a number of years, or a number with a unit. */
#include "formats/spelling.h"

#include <string.h>

enum { LONGEST_TENOR = 100 };

/* A name stands before any that it starts with. */
static const struct {
    const char *names[4];
    double per_year;
} units[] = {
    {{"year", "yr", "y"}, 1},
    {{"month", "mth", "mo", "m"}, 12},
    {{"week", "wk", "w"}, 365.0 / 7},
    {{"day", "d"}, 365},
};

/* Moves past a unit, and returns how many make a year; 0 when there is none. */
static double take_unit(const char **at) {
    for (size_t unit = 0; unit < MBS_COUNT(units); unit++) {
        for (size_t i = 0; i < MBS_COUNT(units[unit].names) && units[unit].names[i]; i++) {
            if (mbs_take_any(at, &units[unit].names[i], 1)) {
                *at += **at == 's' || **at == 'S';
                return units[unit].per_year;
            }
        }
    }
    return 0;
}

double mbs_unit_in_heading(const char *heading) {
    const char *at = heading;
    while (*at) {
        const char *after = at;
        const double per_year = take_unit(&after);
        const bool is_clear = after - at > 1 || (at > heading && at[-1] == '(');
        if (per_year != 0 && is_clear && !mbs_is_letter(*after)) {
            return per_year;
        }
        while (mbs_is_letter(*at)) {
            at++;
        }
        at += *at != '\0';
    }
    return 0;
}

static const char *skip_joints(const char *at) {
    at = mbs_skip_blanks(at);
    return mbs_skip_blanks(at + strspn(at, "-_."));
}

/* No tenor runs to thousands, so either mark is the decimal mark. */
static bool take_count(const char **at, double *count) {
    char digits[32] = "";
    const size_t length = strspn(*at, "0123456789.,");
    if (length >= sizeof digits) {
        return false;
    }
    memcpy(digits, *at, length);
    char *comma = strchr(digits, ',');
    if (comma) {
        *comma = '.';
    }
    *at += length;
    const char *rest = mbs_scan_number(digits, count);
    return rest && *rest == '\0';
}

static bool read_text(const char *at, double *years) {
    /* The names of the series at FRED and in the Treasury's feed: DGS3MO, BC_10YEAR. */
    static const char *const prefixes[] = {"dgs", "gs", "bc_", "'"};
    static const char *const suffixes[] = {"(%)", "%"};
    at = mbs_skip_blanks(at);
    mbs_take_any(&at, prefixes, MBS_COUNT(prefixes));
    if (!take_count(&at, years)) {
        return false;
    }
    at = skip_joints(at);
    const double per_year = take_unit(&at);
    if (per_year != 0) {
        *years /= per_year;
        at = skip_joints(at);
        mbs_take_any(&at, suffixes, MBS_COUNT(suffixes));
    }
    return *mbs_skip_blanks(at) == '\0';
}

bool mbs_spell_tenor(mbs_cell cell, double *years) {
    *years = cell.number;
    return (!cell.text || read_text(cell.text, years)) && *years >= 0 && *years <= LONGEST_TENOR;
}

mbs_status mbs_read_tenor(mbs_cell cell, double *years, mbs_error *error) {
    if (!mbs_spell_tenor(cell, years)) {
        return MBS_REFUSE(error,
                          "%s is not a tenor; write years from 0 to %d, or text such as \"3 Mo\" "
                          "or \"10Y\"",
                          mbs_show_cell(cell).text, LONGEST_TENOR);
    }
    return MBS_OK;
}
