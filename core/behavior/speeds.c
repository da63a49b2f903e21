/* The benchmark speeds of the Standard Formulas. */
#include <paydown/behavior.h>

#include <math.h>

double mbs_psa_cpr(double month, double speed) {
    const double ramp = month < 30 ? month : 30;
    const double cpr = speed / 100 * 0.002 * (ramp > 1 ? ramp : 1);
    return cpr < 1 ? cpr : 1;
}

static double benchmark_cdr(double month) {
    if (month <= 30) {
        return 0.0002 * month;
    }
    if (month <= 60) {
        return 0.006;
    }
    return month <= 120 ? 0.006 - 0.000095 * (month - 60) : 0.0003;
}

double mbs_sda_cdr(double month, double speed) {
    const double cdr = speed / 100 * benchmark_cdr(month);
    return cdr < 1 ? cdr : 1;
}

double mbs_abs_smm(double month, double speed) {
    const double loans_left = 1 - speed * (month - 1);
    return loans_left > speed ? speed / loans_left : 1;
}

double mbs_monthly_rate(double annual) {
    return -expm1(log1p(-annual) / 12);
}

double mbs_annual_rate(double monthly) {
    return -expm1(log1p(-monthly) * 12);
}
