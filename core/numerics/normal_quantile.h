/* Acklam's rational approximation to the normal quantile, good to a relative 1.2e-9: about the
 * spacing of the draws that it is given. Coefficients run from the highest power down. */
#ifndef NUMERICS_NORMAL_QUANTILE_H
#define NUMERICS_NORMAL_QUANTILE_H

enum { QUANTILE_TERMS = 6 };

typedef struct {
    double numerator[QUANTILE_TERMS], denominator[QUANTILE_TERMS];
} quantile_ratio;

/* Probabilities nearer than this to 0 or 1 are in a tail. */
#define QUANTILE_TAIL 0.02425

/* With q = p - 1/2, the quantile is q times this ratio at q^2. */
static const quantile_ratio quantile_center = {
    {-3.969683028665376e+01, 2.209460984245205e+02, -2.759285104469687e+02, 1.383577518672690e+02,
     -3.066479806614716e+01, 2.506628277459239e+00},
    {-5.447609879822406e+01, 1.615858368580409e+02, -1.556989798598866e+02, 6.680131188771972e+01,
     -1.328068155288572e+01, 1},
};

/* In the lower tail the quantile is this ratio at sqrt(-2 ln p). */
static const quantile_ratio quantile_tail = {
    {-7.784894002430293e-03, -3.223964580411365e-01, -2.400758277161838e+00, -2.549732539343734e+00,
     4.374664141464968e+00, 2.938163982698783e+00},
    {0, 7.784695709041462e-03, 3.224671290700398e-01, 2.445134137142996e+00, 3.754408661907416e+00,
     1},
};

#endif
