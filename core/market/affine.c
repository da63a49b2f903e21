/* With the drift k + K x and the covariance H + G x[0], a payoff exp(A + B . x) changes with the
 * time to its payment as
 *
 *     A' = k . B + B H B / 2,    B' = B K + (B G B / 2, 0, 0) - (0, 0, 1),
 *
 * which the classical Runge-Kutta method integrates. */
#include "market/affine.h"

#include <math.h>

/* The longest step, as a share of the time scale of the fastest term. */
#define STEP_SHARE 0.2
#define MOST_STEPS_A_MONTH 500

static affine_payoff derivative(const affine_model *model, const affine_payoff *payoff) {
    const affine_moments *annual = &model->annual;
    affine_payoff change = {0};
    for (size_t i = 0; i < model->factors; i++) {
        const double complex slope = payoff->slope[i];
        double complex fixed = 0;
        double complex varying = 0;
        for (size_t j = 0; j < model->factors; j++) {
            change.slope[j] += annual->mean_slope[i][j] * slope;
            fixed += annual->covariance[i][j] * payoff->slope[j];
            varying += annual->covariance_slope[i][j] * payoff->slope[j];
        }
        change.constant += slope * (annual->mean[i] + fixed / 2);
        change.slope[0] += slope * varying / 2;
    }
    change.slope[model->factors - 1] -= 1;
    return change;
}

static affine_payoff moved(affine_payoff payoff, const affine_payoff *change, double years) {
    payoff.constant += years * change->constant;
    for (size_t i = 0; i < AFFINE_FACTORS; i++) {
        payoff.slope[i] += years * change->slope[i];
    }
    return payoff;
}

static affine_payoff integrate(const affine_model *model, affine_payoff payoff, double years,
                               size_t steps) {
    static const double weights[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    static const double next_probe[] = {0.5, 0.5, 1, 0};
    const double step = years / (double)steps;
    for (size_t i = 0; i < steps; i++) {
        const affine_payoff start = payoff;
        affine_payoff probe = start;
        for (size_t stage = 0; stage < MBS_COUNT(weights); stage++) {
            const affine_payoff change = derivative(model, &probe);
            payoff = moved(payoff, &change, weights[stage] * step);
            probe = moved(start, &change, next_probe[stage] * step);
        }
    }
    return payoff;
}

static double size_of(double complex value) {
    return fabs(creal(value)) + fabs(cimag(value));
}

/* The fastest term is a mean reversion, or else the square in the first factor's equation. */
static size_t steps_a_month(const affine_model *model, const affine_payoff *payoff) {
    const affine_moments *annual = &model->annual;
    double reversion = 0;
    double push = 2;
    for (size_t i = 0; i < model->factors; i++) {
        const double slope = size_of(payoff->slope[i]);
        reversion = fmax(reversion, -annual->mean_slope[i][i]);
        push += annual->covariance_slope[i][i] * slope * slope;
    }
    const double speed = reversion + sqrt(annual->covariance_slope[0][0] * push);
    return isfinite(speed) ? 1 + (size_t)fmin(speed * MONTH / STEP_SHARE, MOST_STEPS_A_MONTH) : 1;
}

affine_payoff affine_discount(const affine_model *model, affine_payoff payoff, double years) {
    const double months = ceil(years / MONTH - 1e-9);
    for (size_t month = 0; month < (size_t)months; month++) {
        payoff = integrate(model, payoff, years / months, steps_a_month(model, &payoff));
    }
    return payoff;
}

double complex affine_log_value(const affine_model *model, affine_payoff payoff) {
    double complex sum = payoff.constant;
    for (size_t i = 0; i < model->factors; i++) {
        sum += payoff.slope[i] * model->start[i];
    }
    return sum;
}

void affine_bonds(const affine_model *model, size_t last_month, double *log_discount) {
    affine_payoff bond = {0};
    for (size_t month = 0; month <= last_month; month++) {
        log_discount[month] = creal(affine_log_value(model, bond));
        bond = affine_discount(model, bond, MONTH);
    }
}

/* The mean of `factor` a month ahead, with outcomes weighted by the discounted `payoff`, as a
 * constant and slopes. It is a derivative in the payoff's slope, which a tiny imaginary step gives
 * with no loss of digits. */
static affine_payoff weighted_mean(const affine_model *model, affine_payoff payoff, size_t factor) {
    const double tiny = 1e-20;
    payoff.slope[factor] += tiny * I;
    payoff = integrate(model, payoff, MONTH, steps_a_month(model, &(affine_payoff){0}));
    payoff.constant = cimag(payoff.constant) / tiny;
    for (size_t i = 0; i < model->factors; i++) {
        payoff.slope[i] = cimag(payoff.slope[i]) / tiny;
    }
    return payoff;
}

/* A covariance is the derivative of one factor's weighted mean in the slope on the other. */
affine_moments affine_monthly_moments(const affine_model *model) {
    const double tilt = 0.05;
    affine_moments moments = {0};
    for (size_t i = 0; i < model->factors; i++) {
        const affine_payoff mean = weighted_mean(model, (affine_payoff){0}, i);
        moments.mean[i] = creal(mean.constant);
        for (size_t j = 0; j < model->factors; j++) {
            affine_payoff tilted = {0};
            tilted.slope[j] = tilt;
            const affine_payoff up = weighted_mean(model, tilted, i);
            tilted.slope[j] = -tilt;
            const affine_payoff down = weighted_mean(model, tilted, i);
            moments.mean_slope[i][j] = creal(mean.slope[j]);
            moments.covariance[i][j] = creal(up.constant - down.constant) / (2 * tilt);
            moments.covariance_slope[i][j] = creal(up.slope[0] - down.slope[0]) / (2 * tilt);
        }
    }
    return moments;
}
