#include "behavior/chance.h"

#include <math.h>

void chance_start(chance *luck, size_t block) {
    luck->first_path = block * luck->width;
    row_fill(luck->log_noise, 0, luck->width);
    row_fill(luck->loans_left, luck->settings.loans, luck->width);
}

const double *chance_noise(chance *luck, size_t month) {
    random_draw draws[MBS_BLOCK];
    ROW_ALIGNED double shocks[MBS_BLOCK];
    random_draws((random_key){luck->seed, STREAM_NOISE}, month, luck->first_path, luck->width,
                 draws);
    luck->kernel->normals(shocks, draws, luck->width);
    const weighted_row terms[] = {{luck->settings.noise_persistence, luck->log_noise},
                                  {luck->settings.noise_deviation, shocks}};
    luck->kernel->combine(luck->log_noise, 0, terms, MBS_COUNT(terms), luck->width);
    luck->kernel->exponential(luck->noise, 1, luck->log_noise, luck->width);
    return luck->noise;
}

/* Above this many expected events the normal approximation is within a few percent of one
 * standard deviation everywhere that matters, and counting up to the quantile would be slow. */
#define MANY_EVENTS 100.0

/* The binomial quantile of a draw, given as a uniform and as the matching normal. */
static double binomial(double trials, double probability, double uniform, double normal) {
    const bool is_mirrored = probability > 0.5;
    const double rare = is_mirrored ? 1 - probability : probability;
    const double mean = trials * rare;
    double events = 0;
    if (mean > MANY_EVENTS) {
        events = round(mean + normal * sqrt(mean * (1 - rare)));
    } else if (uniform > 1 - mean) { /* no event at all is at least that likely */
        const double odds = rare / (1 - rare);
        double mass = exp(trials * log1p(-rare));
        while (uniform > mass && events < trials && mass > 0) {
            uniform -= mass;
            mass *= odds * (trials - events) / (events + 1);
            events++;
        }
    }
    return is_mirrored ? trials - events : events;
}

typedef struct {
    ROW_ALIGNED double normals[MBS_BLOCK];
    random_draw draws[MBS_BLOCK];
} drawn_row;

static void draw_row(const chance *luck, size_t dimension, drawn_row *row) {
    random_draws((random_key){luck->seed, STREAM_SAMPLING}, dimension, luck->first_path,
                 luck->width, row->draws);
    luck->kernel->normals(row->normals, row->draws, luck->width);
}

static double count_events(const drawn_row *row, size_t lane, double trials, double probability) {
    return binomial(trials, probability, (row->draws[lane] + 0.5) / DRAW_RANGE, row->normals[lane]);
}

hazard_rows chance_sample(chance *luck, size_t month, hazard_rows probabilities) {
    drawn_row for_default;
    drawn_row for_prepayment;
    draw_row(luck, 2 * month, &for_default);
    draw_row(luck, 2 * month + 1, &for_prepayment);
    for (size_t lane = 0; lane < luck->width; lane++) {
        const double loans = luck->loans_left[lane];
        const double prepay = probabilities.prepay[lane];
        const double defaults = probabilities.defaults[lane];
        luck->prepaid[lane] = prepay;
        luck->defaulted[lane] = defaults;
        /* With no loans left there is no balance for a rate to act on. A NaN goes on to be
         * reported. */
        if (loans == 0 || isnan(prepay + defaults)) {
            continue;
        }
        const double defaulted = count_events(&for_default, lane, loans, defaults);
        const double if_not_defaulted = prepay < 1 - defaults ? prepay / (1 - defaults) : 1;
        const double prepaid =
            count_events(&for_prepayment, lane, loans - defaulted, if_not_defaulted);
        luck->prepaid[lane] = prepaid / loans;
        luck->defaulted[lane] = defaulted / loans;
        luck->loans_left[lane] = loans - defaulted - prepaid;
    }
    return (hazard_rows){luck->prepaid, luck->defaulted};
}
