#include "support/plain_loop.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double age[12], month[12], cohort[12], fico[3], ltv[3], size[4];
} equation;

static const equation prepay = {
    .age = {0.630, 0.070, 0.106, 0.114, -0.015, 0.002, -0.008, 0.028, 0.017, 0.018, 0.011, -0.002},
    .month = {0, 0.107, 0.165, 0.168, 0.218, 0.138, 0.130, 0.110, 0.043, 0.188, 0.216, 0.173},
    .cohort = {-13.66, -13.42, -13.18, -13.10, -13.14, -12.83, -12.71, -12.90, -12.97, -12.85,
               -12.81, -12.97},
    .fico = {0.171, 0.118, 0.017},
    .ltv = {0.0036, -0.0019, -0.0070},
    .size = {0.0117, 0.0067, 0.0023, -0.0001},
};

static const equation defaults = {
    .age = {1.215, 0.531, -0.003, 0.037, 0.014, -0.006, 0.004, -0.003, -0.003, -0.008, 0.004,
            0.016},
    .month = {0, 0.013, -0.104, -0.333, -0.452, -0.427, -0.354, -0.245, -0.208, -0.158, -0.142,
              0.014},
    .cohort = {-7.25, -6.60, -6.54, -6.27, -5.99, -5.52, -5.60, -5.68, -6.01, -6.02, -6.02, -6.04},
    .fico = {-0.662, -1.728, -1.753},
    .ltv = {0.00642, 0.00918, 0.01526},
    .size = {0.00000, -0.00424, -0.00197, -0.00085},
};

static const double refinancing[5][6] = {
    {3.535, 5.195, 5.553, 4.765, 0.789, 0.000},    {2.676, 12.114, 0.674, 3.493, -0.176, 4.767},
    {2.715, 9.319, 8.952, 1.431, 0.550, 2.965},    {2.835, 5.949, 14.811, 5.636, -2.954, 1.873},
    {4.514, -5.485, 15.487, 4.313, 2.383, -0.148},
};

static double spline(double x, const double *knots, const double *slopes, int count) {
    double sum = 0;
    for (int i = 0; i < count && x > knots[i]; i++) {
        const double top = i + 1 < count && x > knots[i + 1] ? knots[i + 1] : x;
        sum += slopes[i] * (top - knots[i]);
    }
    return sum;
}

static double without_rates(const equation *e, const mbs_loan *loan, int age, int first_month) {
    static const double ages[] = {0, 3, 6, 9, 12, 18, 24, 30, 40, 50, 60, 90};
    double sum = spline(age < 139 ? age : 139, ages, e->age, 12);
    sum += e->month[(first_month - 1 + age) % 12];
    sum += spline(loan->fico / 100, (const double[]){0, 6.35, 6.95}, e->fico, 3);
    sum += spline(loan->ltv * 100, (const double[]){0, 70, 81}, e->ltv, 3);
    sum += spline(loan->balance / 1000, (const double[]){0, 50, 150, 250}, e->size, 4);
    for (int year = 0; year < 12; year++) {
        sum += e->cohort[year] / 12;
    }
    return sum;
}

typedef struct {
    double prepay, defaults; /* the sums, without the terms that read rates */
    double payment;          /* per unit of balance */
} fixed_month;

static void add_path(const plain_month *rates, const fixed_month *fixed, const mbs_loan *loan,
                     double *present) {
    static const double ratios[] = {0, 0.9, 1.05, 1.1, 1.15, 1.2};
    double balance = 1;
    double burnout = 0;
    for (int t = 0; t < loan->months_left; t++) {
        const double ratio = rates[0].mortgage_rate / rates[t].mortgage_rate;
        burnout += ratio > 1.1 ? ratio - 1.1 : 0;
        const int bucket =
            (burnout >= 0.2) + (burnout >= 0.7) + (burnout >= 1.2) + (burnout >= 1.7);
        const double incentive = spline(ratio, ratios, refinancing[bucket], 6);
        const double prepay_odds = exp(fixed[t].prepay + incentive + 0.216 * rates[t].slope);
        const double default_odds = exp(fixed[t].defaults);
        const double p = prepay_odds / (1 + prepay_odds + default_odds);
        const double d = default_odds / (1 + prepay_odds + default_odds);

        const double left = 1 + loan->rate / 12 - fixed[t].payment;
        const double cash = (1 - d) * fixed[t].payment + p * left + (1 - loan->severity) * d;
        present[t] += balance * cash * rates[t].discount;
        balance *= (1 - p - d) * left;
    }
}

static double solve_spread(const double *present, int months, double value) {
    double spread = 0;
    for (int step = 0; step < 8; step++) {
        double gap = -value;
        double slope = 0;
        for (int t = 0; t < months; t++) {
            const double years = (t + 1) / 12.0;
            const double worth = present[t] * exp(-spread * years);
            gap += worth;
            slope -= years * worth;
        }
        spread -= gap / slope;
    }
    return spread;
}

double plain_oas(const plain_market *market, const mbs_loan *loan, double price) {
    fixed_month fixed[MBS_MAX_MONTHS];
    double present[MBS_MAX_MONTHS] = {0};
    const double coupon = loan->rate / 12;
    for (int t = 0; t < loan->months_left; t++) {
        fixed[t].prepay = without_rates(&prepay, loan, t, market->first_month);
        fixed[t].defaults = without_rates(&defaults, loan, t, market->first_month);
        fixed[t].payment = coupon / (1 - pow(1 + coupon, t - loan->months_left));
    }
    for (size_t path = 0; path < market->paths; path++) {
        add_path(market->rates + path * market->months, fixed, loan, present);
    }
    return solve_spread(present, loan->months_left, price / 100 * (double)market->paths);
}

plain_market plain_market_of(mbs_arena *arena, const mbs_paths *paths) {
    plain_month *rates = mbs_alloc(arena, paths->count * paths->months, sizeof *rates);
    if (!rates) {
        abort();
    }
    for (size_t path = 0; path < paths->count; path++) {
        const size_t block = path / paths->width;
        const size_t lane = path % paths->width;
        for (size_t t = 0; t < paths->months; t++) {
            rates[path * paths->months + t] = (plain_month){
                .discount = mbs_paths_row(paths, MBS_DISCOUNT, block, t + 1)[lane],
                .mortgage_rate = mbs_paths_row(paths, MBS_MORTGAGE_RATE, block, t)[lane],
                .slope = 100 * (mbs_paths_row(paths, MBS_RATE_10Y, block, t)[lane] -
                                mbs_paths_row(paths, MBS_RATE_2Y, block, t)[lane]),
            };
        }
    }
    const int first_month = paths->date.month ? paths->date.month : 1;
    return (plain_market){paths->count, paths->months, first_month, rates};
}
