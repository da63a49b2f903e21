/* Chandrupatla's method (1997): inverse quadratic interpolation where it is safe, else
 * bisection. The root stays bracketed, so it always ends. */
#include "numerics/roots.h"

#include <float.h>
#include <math.h>

enum { MOST_STEPS = 200 };

typedef struct {
    double x, y;
} point;

/* How far from `newest` toward `opposite` to try next, as a fraction. */
static double next_fraction(point newest, point opposite, point dropped) {
    const double x_share = (newest.x - opposite.x) / (dropped.x - opposite.x);
    const double y_share = (newest.y - opposite.y) / (dropped.y - opposite.y);
    const bool is_smooth =
        y_share * y_share < x_share && (1 - y_share) * (1 - y_share) < 1 - x_share;
    if (!is_smooth) {
        return 0.5;
    }
    const double opposite_weight =
        newest.y / (opposite.y - newest.y) * dropped.y / (opposite.y - dropped.y);
    const double dropped_weight =
        newest.y / (dropped.y - newest.y) * opposite.y / (dropped.y - opposite.y);
    return opposite_weight + dropped_weight * (dropped.x - newest.x) / (opposite.x - newest.x);
}

static point evaluate(root_function function, double x) {
    return (point){x, function.value(x, function.context)};
}

bool find_root(root_function function, double low, double high, double *root) {
    point newest = evaluate(function, low);
    point opposite = evaluate(function, high);
    const bool brackets = (newest.y <= 0 && opposite.y >= 0) || (newest.y >= 0 && opposite.y <= 0);
    if (!brackets) {
        return false;
    }
    double fraction = 0.5;
    for (int step = 0; step < MOST_STEPS; step++) {
        const point best = fabs(newest.y) < fabs(opposite.y) ? newest : opposite;
        const double tolerance = DBL_EPSILON * (2 * fabs(best.x) + (high - low));
        const double margin = tolerance / fabs(opposite.x - newest.x);
        *root = best.x;
        if (best.y == 0 || margin > 0.5) {
            break;
        }
        fraction = fmin(fmax(fraction, margin), 1 - margin);
        const point trial = evaluate(function, newest.x + fraction * (opposite.x - newest.x));
        if (isnan(trial.y)) {
            return false;
        }
        point dropped = newest;
        if ((trial.y < 0) != (newest.y < 0)) {
            dropped = opposite;
            opposite = newest;
        }
        newest = trial;
        fraction = next_fraction(newest, opposite, dropped);
    }
    return true;
}
