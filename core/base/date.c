#include <paydown/base.h>

static bool is_leap(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

static int days_in_month(int year, int month) {
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return month == 2 && is_leap(year) ? 29 : days[month - 1];
}

bool mbs_date_is_valid(mbs_date date) {
    return date.year >= 1800 && date.year <= 2400 && date.month >= 1 && date.month <= 12 &&
           date.day >= 1 && date.day <= days_in_month(date.year, date.month);
}

static int leap_days_before(int year) {
    const int past = year - 1;
    return past / 4 - past / 100 + past / 400;
}

static int start_of_year(int year) {
    return 365 * (year - 1970) + leap_days_before(year) - leap_days_before(1970);
}

int mbs_date_to_days(mbs_date date) {
    int days = start_of_year(date.year) + date.day - 1;
    for (int month = 1; month < date.month && month < 12; month++) {
        days += days_in_month(date.year, month);
    }
    return days;
}

mbs_date mbs_date_from_days(int days) {
    const int limit = 700000; /* back to the first century; keeps the arithmetic in range */
    if (days < -limit || days > limit) {
        return (mbs_date){0};
    }
    mbs_date date = {.year = 1971 + (int)(days / 365.2425), .month = 1};
    while (start_of_year(date.year) > days) {
        date.year--;
    }
    date.day = days - start_of_year(date.year) + 1;
    while (date.month < 12 && date.day > days_in_month(date.year, date.month)) {
        date.day -= days_in_month(date.year, date.month);
        date.month++;
    }
    return date;
}

int mbs_date_compare(mbs_date a, mbs_date b) {
    return (a.year - b.year) * 10000 + (a.month - b.month) * 100 + a.day - b.day;
}

mbs_date mbs_date_add_months(mbs_date date, int months) {
    const int serial = 12 * date.year + date.month - 1 + months;
    if (serial < 0) {
        return (mbs_date){0};
    }
    const int last_day = days_in_month(serial / 12, serial % 12 + 1);
    return (mbs_date){serial / 12, serial % 12 + 1, date.day < last_day ? date.day : last_day};
}

mbs_written_date mbs_date_text(mbs_date date) {
    mbs_written_date written;
    mbs_format(written.text, sizeof written.text, "%04d-%02d-%02d", date.year, date.month,
               date.day);
    return written;
}

int mbs_days_30_360(mbs_date from, mbs_date to) {
    if (from.day == 31 || (from.month == 2 && from.day == days_in_month(from.year, 2))) {
        from.day = 30;
    }
    if (from.day == 30 && to.day == 31) {
        to.day = 30;
    }
    const int days = 360 * (to.year - from.year) + 30 * (to.month - from.month) + to.day - from.day;
    return days > 0 ? days : 0;
}
