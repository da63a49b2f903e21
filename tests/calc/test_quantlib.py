"""Curves, bond prices, swaption volatilities and calibration, against QuantLib."""

import math

import pytest
import QuantLib as ql
from pytest import approx

import peer
from quotes import (BP, CURVE, MADE_UP_CURVE, MADE_UP_VOLATILITIES, VOLATILITIES, quotes_of_2025,
                    type_curve, type_volatilities)

MARKET = "A2"
NEGATIVE_CURVE = {0.5: -0.006, 2: -0.007, 5: -0.005, 10: -0.001, 30: 0.004}
SWAPTIONS = [(1 / 12, 1), (0.5, 0.5), (1, 10), (2, 2), (5, 5), (10, 1), (10, 20), (20, 30)]


@pytest.fixture
def curve(book):
    """QuantLib's copy of the curve that this types into the workbook."""
    type_curve(book, MADE_UP_CURVE)
    return peer.par_curve(MADE_UP_CURVE)


def type_market(book, model, options):
    typed = "".join(f';"{name}";{value}' for name, value in options.items())
    book[MARKET] = f'=MBS.MARKET({CURVE};"{model}"{typed})'


# ---- Curves ----

@pytest.mark.parametrize("rates", [MADE_UP_CURVE, NEGATIVE_CURVE], ids=["positive", "negative"])
@pytest.mark.parametrize("quote_type, bootstrap, last_year",
                         [("par", peer.par_curve, 50), ("zero", peer.zero_curve, 30)])
def test_discount_factors(book, rates, quote_type, bootstrap, last_year):
    type_curve(book, rates, quote_type)
    theirs = bootstrap(rates)
    years = [month / 12 for month in range(12 * last_year + 1)]
    book[f"C1:C{len(years)}"] = [(time,) for time in years]
    ours = [row[0] for row in book.rows(f"MBS.DISCOUNT({CURVE};C1:C{len(years)})")]
    assert ours == approx([theirs.discount(time) for time in years], abs=1e-11)


# ---- Bond prices ----

MONTHS = (1, 2, 13, 61, 200, 360)
MORTGAGE_MARGIN = 0.2  # keeps the mortgage rate off its floor


def path_yields(book, path):
    """For each of MONTHS, its start in years and its continuous zero yields by term."""
    table = book.columns(f'MBS.RATES({MARKET};"path";{path})')
    for row in (month - 1 for month in MONTHS):
        yield row / 12, {1 / 12: table["short"][row],
                         2: 2 * math.log1p((table["mortgage"][row] - MORTGAGE_MARGIN) / 2),
                         10: 2 * math.log1p(table["10y"][row] / 2)}


def type_market_for_yields(book, model, options):
    """RATES has no 2-year column, so the mortgage rate is made to carry that yield."""
    type_market(book, model, {**options, "paths": 4096, "mortgage intercept": MORTGAGE_MARGIN,
                              "mortgage 2y weight": 1, "mortgage 10y weight": 0})


def affine_yield(bonds, now, term, origin):
    """QuantLib's yield in the state `origin`, and its slope in each factor."""
    def at(state):
        return -math.log(bonds(now, term, state)) / term

    step = 0.01
    level = at(origin)
    moved = [[x + step * (i == j) for j, x in enumerate(origin)] for i in range(len(origin))]
    return level, [(at(state) - level) / step for state in moved]


def yield_errors(bonds, origin, now, ours):
    """Our yields less QuantLib's, in the state where the longest ones (one a factor) are equal."""
    lines = {term: affine_yield(bonds, now, term, origin) for term in ours}
    pinned = list(ours)[-len(origin):]
    state = ql.inverse(ql.Matrix([lines[term][1] for term in pinned])) * ql.Array(
        [ours[term] - lines[term][0] for term in pinned])
    return {term: ours[term] - level - sum(slope * x for slope, x in zip(slopes, state))
            for term, (level, slopes) in lines.items()}


def check_bonds(book, bonds, origin, is_matched=True):
    """Matching to the curve moves a month's short rate equally on every path, by the noise in
    its mean. Independent paths would have a standard error of up to 9 bp here."""
    first, *others = ([yield_errors(bonds, origin, *month) for month in path_yields(book, path)]
                      for path in (1, 2, 777))
    for errors in first:
        assert errors[1 / 12] == approx(0, abs=9 * BP if is_matched else 1e-9)
        assert errors[2] == approx(0, abs=1e-9)
    for path in others:
        for errors, of_first in zip(path, first):
            assert errors == approx(of_first, abs=1e-9)


HULL_WHITE = [(0.03, 100), (0.4, 180), (0.001, 60)]


def hull_white_options(reversion, volatility):
    return {"mean reversion": reversion, "volatility": volatility}


@pytest.mark.parametrize("reversion, volatility", HULL_WHITE)
def test_hull_white_bonds(book, curve, reversion, volatility):
    type_market_for_yields(book, "hull-white", hull_white_options(reversion, volatility))
    check_bonds(book, peer.hull_white_bonds(ql.HullWhite(curve, reversion, volatility * BP)), [0])


G2_OPTIONS = ("mean reversion", "volatility", "mean reversion 2", "volatility ratio", "correlation")
G2 = [(0.03, 100, 0.5, 1, -0.5), (0.08, 120, 1.5, 1.5, -0.9), (0.01, 50, 0.2, 0.6, 0.4)]


def g2_model(curve, parameters):
    reversion, volatility, second_reversion, ratio, correlation = parameters
    return ql.G2(curve, reversion, volatility * BP, second_reversion, ratio * volatility * BP,
                 correlation)


@pytest.mark.parametrize("parameters", G2)
def test_g2_bonds(book, curve, parameters):
    type_market_for_yields(book, "g2", dict(zip(G2_OPTIONS, parameters)))
    check_bonds(book, peer.g2_bonds(g2_model(curve, parameters), curve), [0, 0])


# In QuantLib's order. It refuses parameters that let the rate reach zero.
CIR_OPTIONS = ("short rate", "long rate", "mean reversion", "sigma")
CIR = [(0.04, 0.04, 0.05, 0.05), (0.03, 0.08, 0.3, 0.15)]
plain_and_shifted = pytest.mark.parametrize("is_shifted", [False, True], ids=["plain", "shifted"])


def cir_case(curve, parameters, is_shifted):
    """Our options, and QuantLib's bond prices."""
    start, *dynamics = parameters
    bonds = peer.cir_bonds(*dynamics)
    return ({**dict(zip(CIR_OPTIONS, parameters)), "fit curve": int(is_shifted)},
            peer.shifted_bonds(bonds, [start], curve) if is_shifted else bonds)


@plain_and_shifted
@pytest.mark.parametrize("parameters", CIR)
def test_cir_bonds(book, curve, parameters, is_shifted):
    options, bonds = cir_case(curve, parameters, is_shifted)
    type_market_for_yields(book, "cir", options)
    check_bonds(book, bonds, [parameters[0]], is_matched=is_shifted)
    start, *dynamics = parameters
    model = (ql.ExtendedCoxIngersollRoss(curve, *dynamics, start) if is_shifted
             else ql.CoxIngersollRoss(*parameters))
    assert book.columns(f"MBS.RATES({MARKET})")["discount"] == approx(
        [model.discount(month / 12) for month in range(1, 361)], rel=1e-9 if is_shifted else 1e-3)


# ---- Swaptions ----

def our_volatilities(book, swaptions=SWAPTIONS):
    return [book.evaluate(f"MBS.SWAPTION({MARKET};{expiry};{tenor})")
            for expiry, tenor in swaptions]


def their_volatilities(curve, engine, swaptions=SWAPTIONS):
    return [peer.model_volatility(peer.swaption(curve, *terms), engine) / BP for terms in swaptions]


@pytest.mark.parametrize("rates", [MADE_UP_CURVE, NEGATIVE_CURVE], ids=["positive", "negative"])
@pytest.mark.parametrize("reversion, volatility", HULL_WHITE)
def test_hull_white_swaptions(book, rates, reversion, volatility):
    type_curve(book, rates)
    type_market(book, "hull-white", hull_white_options(reversion, volatility))
    curve = peer.par_curve(rates)
    engine = ql.JamshidianSwaptionEngine(ql.HullWhite(curve, reversion, volatility * BP))
    assert our_volatilities(book) == approx(their_volatilities(curve, engine), abs=1e-3)


# With a fast second factor, QuantLib fails to bracket its root on the two longest swaps.
@pytest.mark.parametrize("parameters, swaptions",
                         [(G2[0], SWAPTIONS[:-2]), (G2[1], SWAPTIONS[:-2]), (G2[2], SWAPTIONS)])
def test_g2_swaptions(book, curve, parameters, swaptions):
    type_market(book, "g2", dict(zip(G2_OPTIONS, parameters)))
    deviations, intervals = 7, 200  # of its numerical integral
    engine = ql.G2SwaptionEngine(g2_model(curve, parameters), deviations, intervals)
    assert our_volatilities(book, swaptions) == approx(
        their_volatilities(curve, engine, swaptions), abs=1e-3)


@plain_and_shifted
@pytest.mark.parametrize("parameters", CIR)
def test_cir_swaptions(book, curve, parameters, is_shifted):
    options, bonds = cir_case(curve, parameters, is_shifted)
    type_market(book, "cir", options)
    theirs = [peer.cir_volatility(bonds, parameters, *terms) / BP for terms in SWAPTIONS]
    assert our_volatilities(book) == approx(theirs, abs=1e-3)


# ---- Calibration ----

def check_calibration(book, par_yields, matrix):
    type_curve(book, par_yields)
    type_volatilities(book, matrix)
    book[MARKET] = f"=MBS.CALIBRATE(MBS.MARKET({CURVE});{VOLATILITIES})"
    curve = peer.par_curve(par_yields)
    options = peer.swaptions(curve, matrix)
    reversion, volatility = peer.calibrate_hull_white(curve, options).params()

    def shown(name):
        return book.evaluate(f'MBS.SHOW({MARKET};"row";"{name}")')

    assert shown("rms error") == approx(peer.rms_error(options) / BP, abs=1e-3)
    assert shown("mean reversion") == approx(reversion, abs=1e-5)
    assert shown("volatility") == approx(volatility / BP, abs=0.01)


def test_hull_white_calibration(book):
    check_calibration(book, MADE_UP_CURVE, MADE_UP_VOLATILITIES)


def test_hull_white_calibration_to_the_quotes_of_2025(book, shared):
    check_calibration(book, *quotes_of_2025(shared))
