/* At expiry n, with state prices Q, a payer swaption is worth the sum over both factors' nodes of
 *
 *     Q1[i] Q2[j] / P(n) x max(1 - the sum over payments k of w[k] B1[i, k] B2[j, k], 0),
 *
 * where B holds a factor's bond prices and w[k] is a payment over its bond's forward price. Bonds
 * fall as i or j rises, so the option is exercised beyond a staircase. Walking along it with
 * running sums over j takes one pass over the nodes, not one for each pair. */
#include "market/lattice_swaption.h"

#include <math.h>

/* Nodes further from the middle than this many standard deviations are left out. */
#define BAND_DEVIATIONS 5.5

_Static_assert((int)LAST_SWAP_MONTH <= (int)LATTICE_MAX_MONTHS, "the lattice spans every swap");

/* Nodes `first` to `end - 1`; both are multiples of ROW_STEP. */
typedef struct {
    size_t first, end;
} node_band;

/* One factor at one expiry. */
typedef struct {
    size_t nodes;         /* those of its band */
    double *state_prices; /* by node */
    double *bonds;        /* a row for each node, with a bond for each payment */
} factor_slice;

typedef struct {
    size_t payments; /* of the longest swap that starts then; 0 when none does */
    factor_slice factors[2];
} expiry_slice;

typedef struct {
    const swaption_batch *batch;
    const rate_kernel *kernel;
    expiry_slice *expiries; /* by month */

    /* These serve each factor in turn. */
    node_band *bands; /* by month */
    double *month_bonds;
} pricing;

/* Discounting favors low rates, so the band reaches further down. A move up lowers a bond's log
 * price by at most `fall`, which takes at most fall / 4 from that move's odds. */
static void find_bands(const pricing *run, lattice_volatility volatility) {
    const size_t last = run->batch->last_month;
    double tilts[LAST_SWAP_MONTH + 1];
    double fall = 0;
    double tilt = 0;
    for (size_t month = last + 1; month-- > 0;) {
        fall += 2 * lattice_sigma(volatility, month) * volatility.threshold * sqrt(MONTH) * MONTH;
        tilts[month] = fall / 4;
        tilt += tilts[month];
    }
    size_t first = last;
    for (size_t month = last + 1; month-- > 0;) {
        tilt -= tilts[month];
        const double middle = (double)month / 2;
        const double reach = BAND_DEVIATIONS * sqrt((double)month) / 2;
        const size_t lowest = (size_t)fmax(middle - reach - tilt, 0) / ROW_STEP * ROW_STEP;
        first = lowest < first ? lowest : first;
        const size_t highest = (size_t)fmin(middle + reach, (double)month);
        run->bands[month] = (node_band){first, row_width(highest + 1)};
    }
}

/* From the month after `month` back to it. A node outside the band takes its neighbor's price. */
static void roll_back_band(const pricing *run, size_t month, double *prices) {
    const node_band later = run->bands[month + 1];
    const node_band band = run->bands[month];
    for (size_t node = band.first; node < later.first; node++) {
        prices[node] = prices[later.first];
    }
    prices[later.end] = prices[later.end - 1];
    run->kernel->roll_back(prices + band.first,
                           run->month_bonds + lattice_row_start(month) + band.first,
                           band.end - band.first);
}

/* Rolls one bond back from its maturity, as far as the earliest expiry that needs it. */
static void record_bond(const pricing *run, size_t factor, size_t maturity) {
    ROW_ALIGNED double prices[LATTICE_ROW];
    run->kernel->combine(prices, 1, NULL, 0, run->bands[maturity].end);
    size_t month = maturity;
    for (size_t payment = 0; (payment + 1) * SWAP_PERIOD_MONTHS < maturity; payment++) {
        const size_t start = maturity - (payment + 1) * SWAP_PERIOD_MONTHS;
        const expiry_slice *expiry = &run->expiries[start];
        if (payment >= expiry->payments) {
            continue;
        }
        while (month > start) {
            roll_back_band(run, --month, prices);
        }
        const factor_slice *slice = &expiry->factors[factor];
        const size_t width = row_width(expiry->payments);
        for (size_t node = 0; node < slice->nodes; node++) {
            slice->bonds[node * width + payment] = prices[run->bands[start].first + node];
        }
    }
}

static mbs_status slice_factor(mbs_arena *scratch, const pricing *run, size_t factor,
                               lattice_volatility volatility, mbs_error *error) {
    const size_t last = run->batch->last_month;
    find_bands(run, volatility);
    lattice_frontier nodes = {.state_prices = {1}};
    ROW_ALIGNED double rates[LATTICE_ROW];
    for (size_t month = 0; month < last; month++) {
        expiry_slice *expiry = &run->expiries[month];
        if (expiry->payments > 0) {
            const node_band band = run->bands[month];
            factor_slice *slice = &expiry->factors[factor];
            slice->nodes = (band.end <= month ? band.end : month + 1) - band.first;
            slice->state_prices =
                mbs_copy(scratch, nodes.state_prices + band.first, slice->nodes, sizeof(double));
            slice->bonds =
                mbs_alloc(scratch, slice->nodes * row_width(expiry->payments), sizeof(double));
            if (!slice->state_prices || !slice->bonds) {
                return MBS_OUT_OF_MEMORY(error);
            }
        }
        lattice_grow(&nodes, run->kernel, volatility, run->batch->curve,
                     run->month_bonds + lattice_row_start(month), rates);
    }
    for (size_t maturity = 1; maturity <= last; maturity++) {
        record_bond(run, factor, maturity);
    }
    return MBS_OK;
}

/* Sums over the second factor's nodes at which the option is exercised. */
typedef struct {
    ROW_ALIGNED double bonds[MOST_SWAP_PAYMENTS]; /* each times its node's state price */
    double state_price;
    size_t lowest_node;
} exercised_sums;

/* Takes in every further node at which the fixed leg, `weights` times the bonds, is below par. */
static void extend_exercise(const pricing *run, const expiry_slice *expiry, const double *weights,
                            size_t width, exercised_sums *sums) {
    const factor_slice *second = &expiry->factors[1];
    for (; sums->lowest_node > 0; sums->lowest_node--) {
        const size_t node = sums->lowest_node - 1;
        const double *bonds = second->bonds + node * row_width(expiry->payments);
        if (run->kernel->dot(weights, bonds, width) >= 1) {
            return;
        }
        const weighted_row terms[] = {{1, sums->bonds}, {second->state_prices[node], bonds}};
        run->kernel->combine(sums->bonds, 0, terms, MBS_COUNT(terms), width);
        sums->state_price += second->state_prices[node];
    }
}

static double price(const pricing *run, const swaption_terms *swaption) {
    const double *log_discount = run->batch->curve.log_discount;
    const expiry_slice *expiry = &run->expiries[swaption->expiry];
    const factor_slice *first = &expiry->factors[0];
    const size_t width = row_width(swaption->payments);
    double over_forward[MOST_SWAP_PAYMENTS];
    for (size_t i = 0; i < swaption->payments; i++) {
        over_forward[i] =
            swap_payment(swaption, i) / swap_forward_bond(run->batch->curve, swaption, i);
    }
    ROW_ALIGNED double weights[MOST_SWAP_PAYMENTS] = {0};
    exercised_sums sums = {.lowest_node = expiry->factors[1].nodes};
    double value = 0;
    for (size_t node = 0; node < first->nodes; node++) {
        const double *bonds = first->bonds + node * row_width(expiry->payments);
        for (size_t i = 0; i < swaption->payments; i++) {
            weights[i] = over_forward[i] * bonds[i];
        }
        extend_exercise(run, expiry, weights, width, &sums);
        const double payoff = sums.state_price - run->kernel->dot(weights, sums.bonds, width);
        value += first->state_prices[node] * payoff;
    }
    return value / exp(log_discount[swaption->expiry]);
}

mbs_status lattice_price_swaptions(mbs_arena *scratch, lattice_volatility first,
                                   lattice_volatility second, const swaption_batch *batch,
                                   double *prices, mbs_error *error) {
    const size_t months = batch->last_month + 1;
    const pricing run = {
        .batch = batch,
        .kernel = rate_kernel_for(batch->engine.kernel),
        .expiries = mbs_alloc(scratch, months, sizeof(expiry_slice)),
        .bands = mbs_alloc(scratch, months, sizeof(node_band)),
        .month_bonds = mbs_alloc(scratch, lattice_row_start(months), sizeof(double)),
    };
    if (!run.expiries || !run.bands || !run.month_bonds) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < batch->count; i++) {
        const swaption_terms *swaption = &batch->swaptions[i];
        size_t *most = &run.expiries[swaption->expiry].payments;
        *most = swaption->payments > *most ? swaption->payments : *most;
    }
    MBS_TRY(slice_factor(scratch, &run, 0, first, error));
    MBS_TRY(slice_factor(scratch, &run, 1, second, error));
    for (size_t i = 0; i < batch->count; i++) {
        prices[i] = price(&run, &batch->swaptions[i]);
    }
    return MBS_OK;
}
