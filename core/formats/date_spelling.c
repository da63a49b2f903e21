/* Dates in figures or with month names, in any of the usual orders, and serial numbers. */
#include "formats/spelling.h"

#include <string.h>

enum {
    FIRST_SERIAL = 10000, /* 1927; a smaller number is more likely a year, a rate or a count */
    LAST_SERIAL = 99999,
    CENTURY_PIVOT = 69, /* of two-digit years, as in POSIX */
};

/* The numbers of a date in the order written, and its month when that is a name. */
typedef struct {
    int numbers[3], digits[3];
    int count;
    int named_month;
    char separator; /* what follows the first number */
} date_parts;

/* Which of `names` starts with the `length` letters at `word`, from 1; 0 for none. */
static int find_name(const char *word, size_t length, const char *const *names, size_t count) {
    char start[16] = "";
    for (size_t i = 0; i < count && length >= 3; i++) {
        if (length <= strlen(names[i])) {
            memcpy(start, names[i], length);
            if (mbs_starts_with(word, start)) {
                return (int)i + 1;
            }
        }
    }
    return 0;
}

static bool take_word(const char **at, date_parts *parts) {
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                           "friday", "saturday", "sunday"};
    static const char *const fillers[] = {"st", "nd", "rd", "th", "of"};
    const char *word = *at;
    while (mbs_is_letter(**at)) {
        ++*at;
    }
    const size_t length = (size_t)(*at - word);
    const int month = find_name(word, length, months, MBS_COUNT(months));
    if (month != 0 && parts->named_month == 0) {
        parts->named_month = month;
        return true;
    }
    return find_name(word, length, weekdays, MBS_COUNT(weekdays)) != 0 ||
           (length == 2 && mbs_take_any(&word, fillers, MBS_COUNT(fillers)));
}

static bool take_number(const char **at, date_parts *parts) {
    int number = 0;
    int digits = 0;
    for (; mbs_is_digit(**at) && digits < 8; ++*at, digits++) {
        number = 10 * number + (**at - '0');
    }
    if (parts->count == 3 || mbs_is_digit(**at)) {
        return false;
    }
    if (parts->count == 0) {
        parts->separator = **at;
    }
    parts->numbers[parts->count] = number;
    parts->digits[parts->count++] = digits;
    return true;
}

/* Whether all that is left is a time of day, which is ignored along with its zone. */
static bool is_time(const char *at) {
    static const char *const words[] = {"am", "pm", "utc", "gmt", "z"};
    at += *at == 'T';
    if (!mbs_is_digit(at[0]) || (at[1] != ':' && (!mbs_is_digit(at[1]) || at[2] != ':'))) {
        return false;
    }
    do {
        at = mbs_skip_blanks(at + strspn(at, "0123456789:.,+- "));
    } while (mbs_take_any(&at, words, MBS_COUNT(words)));
    return *at == '\0';
}

static bool split_date(const char *at, date_parts *parts) {
    at += *at == '\'';
    for (at = mbs_skip_blanks(at); *at && !is_time(at); at = mbs_skip_blanks(at)) {
        bool is_known = true;
        if (mbs_is_digit(*at)) {
            is_known = take_number(&at, parts);
        } else if (mbs_is_letter(*at)) {
            is_known = take_word(&at, parts);
        } else {
            is_known = (parts->count > 0 || parts->named_month || *at == ',') &&
                       strchr("-/.,'", *at) != NULL;
            at++;
        }
        if (!is_known) {
            return false;
        }
    }
    return parts->count > 0;
}

static int year_at(const date_parts *parts, int position) {
    const int year = parts->numbers[position];
    if (parts->digits[position] != 2) {
        return year;
    }
    return year + (year < CENTURY_PIVOT ? 2000 : 1900);
}

/* A serial number, YYYYMMDD, YYYYMM or MMYYYY. No number is valid as two of them. */
static mbs_date from_number(double number, mbs_date null_date) {
    if (!(number >= FIRST_SERIAL && number < 1e8)) {
        return (mbs_date){0};
    }
    const int whole = (int)number;
    if (whole <= LAST_SERIAL) {
        const mbs_date day_zero = null_date.year ? null_date : (mbs_date){1899, 12, 30};
        return mbs_date_from_days(mbs_date_to_days(day_zero) + whole);
    }
    if (whole != number) {
        return (mbs_date){0};
    }
    if (whole >= 1000000) {
        return (mbs_date){whole / 10000, whole / 100 % 100, whole % 100};
    }
    return whole < 130000 ? (mbs_date){whole % 10000, whole / 10000, 1}
                          : (mbs_date){whole / 100, whole % 100, 1};
}

static mbs_date with_named_month(const date_parts *parts) {
    if (parts->count == 1) {
        return (mbs_date){year_at(parts, 0), parts->named_month, 1};
    }
    if (parts->count == 3) {
        return (mbs_date){0};
    }
    const int year = parts->digits[0] == 4 ? 0 : 1;
    return (mbs_date){year_at(parts, year), parts->named_month, parts->numbers[1 - year]};
}

static mbs_date in_figures(const date_parts *parts, mbs_date null_date, mbs_convention convention) {
    const int *number = parts->numbers;
    if (parts->count == 1 && parts->digits[0] == 6 && number[0] <= LAST_SERIAL) {
        return (mbs_date){number[0] % 10000, number[0] / 10000, 1}; /* MMYYYY with its zero */
    }
    const bool is_serial_with_time =
        parts->count == 2 && parts->digits[0] == 5 && strchr(".,", parts->separator);
    if (parts->count == 1 || is_serial_with_time) {
        return from_number(number[0], null_date);
    }
    if (parts->digits[0] == 4) {
        return (mbs_date){number[0], number[1], parts->count == 3 ? number[2] : 1};
    }
    if (parts->count == 2) {
        /* 4.2006 and 4,2006 are rates. */
        const bool is_month = !strchr(".,", parts->separator) || parts->digits[0] == 2;
        return is_month ? (mbs_date){number[1], number[0], 1} : (mbs_date){0};
    }
    const int month = convention == MBS_US ? 0 : 1;
    return (mbs_date){year_at(parts, 2), number[month], number[1 - month]};
}

/* 25-12-19 is written with the year first about as often as with the year last. */
static bool has_unclear_year(const date_parts *parts) {
    const mbs_date year_first = {year_at(parts, 0), parts->numbers[1], parts->numbers[2]};
    return parts->count == 3 && parts->separator == '-' && parts->digits[0] == 2 &&
           parts->digits[2] == 2 && mbs_date_is_valid(year_first);
}

mbs_evidence mbs_spell_date(mbs_cell cell, mbs_date null_date, mbs_date readings[2]) {
    date_parts parts = {0};
    if (!cell.text) {
        readings[MBS_US] = readings[MBS_EUROPEAN] = from_number(cell.number, null_date);
    } else if (!split_date(cell.text, &parts) || has_unclear_year(&parts)) {
        return MBS_UNREADABLE;
    } else if (parts.named_month) {
        readings[MBS_US] = readings[MBS_EUROPEAN] = with_named_month(&parts);
    } else {
        readings[MBS_US] = in_figures(&parts, null_date, MBS_US);
        readings[MBS_EUROPEAN] = in_figures(&parts, null_date, MBS_EUROPEAN);
    }
    const mbs_evidence valid =
        (mbs_date_is_valid(readings[MBS_US]) ? MBS_PROVES_US : 0) |
        (mbs_date_is_valid(readings[MBS_EUROPEAN]) ? MBS_PROVES_EUROPEAN : 0);
    if (valid != MBS_PROOFS) {
        return valid;
    }
    if (readings[MBS_US].day == readings[MBS_EUROPEAN].day) {
        return MBS_SAME_IN_BOTH;
    }
    return MBS_AMBIGUOUS | (parts.separator == '.' ? MBS_SUGGESTS_EUROPEAN : 0);
}

void mbs_explain_date(mbs_cell cell, mbs_date null_date, mbs_error *error) {
    mbs_date readings[2] = {{0}};
    if (mbs_spell_date(cell, null_date, readings) & MBS_AMBIGUOUS) {
        mbs_error_set(error, MBS_BAD_INPUT, "%s could mean %s or %s; write dates year first",
                      mbs_show_cell(cell).text, mbs_date_text(readings[MBS_US]).text,
                      mbs_date_text(readings[MBS_EUROPEAN]).text);
    } else {
        mbs_error_set(error, MBS_BAD_INPUT,
                      "%s is not a date; write one such as 2006-06-01, with a four-digit year",
                      mbs_show_cell(cell).text);
    }
}

mbs_status mbs_read_date(mbs_cell cell, mbs_date null_date, mbs_date *date, mbs_error *error) {
    mbs_date readings[2] = {{0}};
    mbs_convention convention = MBS_US;
    if (!mbs_choose_alone(mbs_spell_date(cell, null_date, readings), &convention)) {
        mbs_explain_date(cell, null_date, error);
        return MBS_BAD_INPUT;
    }
    *date = readings[convention];
    return MBS_OK;
}
