#include "market/lattice.h"
#include "market_fixtures.h"

#include <math.h>

enum { ROWS = 364, MONTHS = ROWS - 1 + LONGEST_YIELD_MONTHS };

static const lattice_volatility assumed[] = {{0.04, 0, 0.10, 0.11, 0.09},
                                             {0.08, 0, 0.30, 0.02, 0.09}};

typedef struct {
    monthly_curve curve;
    lattice factors[2];
} two_factors;

static two_factors lattices_on(const mbs_curve *curve) {
    rate_setup setup = {.engine = mbs_best_engine(), .rows = ROWS};
    REQUIRE_OK(curve_by_month(test_arena, curve, (mbs_tenor_values){0}, MONTHS + 1, &setup.curve,
                              test_error));
    two_factors made = {.curve = setup.curve};
    REQUIRE_OK(lattices_make(test_arena, &setup, assumed, 2, made.factors, test_error));
    return made;
}

static double bond_at(const lattice *tables, yield_kind kind, size_t month, size_t node) {
    const double yield = tables->yields[kind][lattice_row_start(month) + node];
    return exp(-yield * (double)yield_months[kind] / 12);
}

/* Takes `values` at the nodes of month `from` back to month `to`. */
static void discount_back(const lattice *tables, double *values, size_t from, size_t to) {
    for (size_t month = from; month-- > to;) {
        for (size_t node = 0; node <= month; node++) {
            const double bond = tables->bonds[lattice_row_start(month) + node];
            values[node] = bond * (values[node] + values[node + 1]) / 2;
        }
    }
}

static void price_bond(const lattice *tables, double *prices, size_t maturity, size_t month) {
    for (size_t node = 0; node <= maturity; node++) {
        prices[node] = 1;
    }
    discount_back(tables, prices, maturity, month);
}

/* Each node's bond is the discounted mean of what follows it, and is worth the curve's today. */
static void check_bonds(const lattice *tables, monthly_curve curve, yield_kind kind, size_t month) {
    const size_t maturity = month + yield_months[kind];
    double prices[LATTICE_ROW] = {0};
    price_bond(tables, prices, maturity, month);
    for (size_t node = 0; node <= month; node++) {
        CHECK_NEAR(bond_at(tables, kind, month, node) / prices[node], 1, 1e-12);
    }
    discount_back(tables, prices, month, 0);
    CHECK_NEAR(prices[0] / exp(curve.log_discount[maturity]), 1, 1e-12);
}

TEST(the_lattice_reprices_the_curve_and_is_a_martingale_at_its_nodes) {
    const mbs_tenor_values through_zero = {(double[]){1, 30}, (double[]){-0.008, 0.015}, 2};
    const mbs_curve *curves[] = {curve_of_2006(), curve_of(MBS_PAR, through_zero)};
    const size_t months[] = {0, 1, 7, 8, 59, 240, ROWS - 1};
    for (size_t c = 0; c < MBS_COUNT(curves); c++) {
        const two_factors made = lattices_on(curves[c]);
        for (size_t i = 0; i < MBS_COUNT(months); i++) {
            for (yield_kind kind = 0; kind < YIELD_COUNT; kind++) {
                check_bonds(&made.factors[0], made.curve, kind, months[i]);
                check_bonds(&made.factors[1], made.curve, kind, months[i]);
            }
        }
    }
}

TEST(the_first_step_matches_a_hand_calculation) {
    const two_factors made = lattices_on(flat_curve(MBS_ZERO, 0.05));
    const double delta = exp(-2 * 0.15 * 0.05 * pow(12, -1.5));
    const double low_node = exp(-0.05 / 12) * 2 / (1 + delta);
    CHECK_NEAR(bond_at(&made.factors[0], YIELD_1M, 1, 0), low_node, 1e-15);
    CHECK_NEAR(bond_at(&made.factors[0], YIELD_1M, 1, 1), low_node * delta, 1e-15);
}

enum { SWAP_PAYMENTS = 20, LATEST_EXPIRY = 120 };

/* One factor at a swaption's expiry: its state prices, and its bonds for each payment date. */
typedef struct {
    double state_prices[LATEST_EXPIRY + 1];
    double bonds[SWAP_PAYMENTS][LATTICE_ROW];
} expiry_nodes;

static const expiry_nodes *nodes_at(const lattice *tables, size_t expiry, size_t payments) {
    expiry_nodes *nodes = mbs_alloc(test_arena, 1, sizeof *nodes);
    REQUIRE(nodes);
    for (size_t node = 0; node <= expiry; node++) {
        double payoff[LATEST_EXPIRY + 1] = {0};
        payoff[node] = 1;
        discount_back(tables, payoff, expiry, 0);
        nodes->state_prices[node] = payoff[0];
    }
    for (size_t k = 0; k < payments; k++) {
        price_bond(tables, nodes->bonds[k], expiry + 6 * (k + 1), expiry);
    }
    return nodes;
}

/* Checks an at-the-money payer swaption against Black's price at a volatility within 0.05%. */
static void check_swaption(const two_factors *made, size_t expiry, size_t payments, double black) {
    const double today = exp(made->curve.log_discount[expiry]);
    double forwards[SWAP_PAYMENTS];
    double annuity = 0;
    for (size_t k = 0; k < payments; k++) {
        forwards[k] = exp(made->curve.log_discount[expiry + 6 * (k + 1)]) / today;
        annuity += forwards[k];
    }
    const double floating_leg = 1 - forwards[payments - 1];
    const expiry_nodes *first = nodes_at(&made->factors[0], expiry, payments);
    const expiry_nodes *second = nodes_at(&made->factors[1], expiry, payments);
    double price = 0;
    for (size_t i = 0; i <= expiry; i++) {
        for (size_t j = 0; j <= expiry; j++) {
            double swap = 1;
            for (size_t k = 0; k < payments; k++) {
                const double payment = floating_leg / annuity + (k == payments - 1);
                swap -= payment * first->bonds[k][i] * second->bonds[k][j] / forwards[k];
            }
            price += first->state_prices[i] * second->state_prices[j] * fmax(swap, 0) / today;
        }
    }
    const double scale = sqrt((double)expiry / 12 / 8);
    CHECK(price > today * floating_leg * erf((black - 0.0005) * scale));
    CHECK(price < today * floating_leg * erf((black + 0.0005) * scale));
}

TEST(the_assumed_parameters_give_their_independently_computed_black_volatilities) {
    const two_factors made = lattices_on(curve_of_2006());
    check_swaption(&made, 12, 20, 0.140);
    check_swaption(&made, 60, 10, 0.132);
    check_swaption(&made, 120, 20, 0.115);
}
