"""QuantLib, set to Paydown's conventions: twelve equal months a year, and no holidays."""

import math

import QuantLib as ql

from quotes import BP

TODAY = ql.Date(1, 1, 2025)
DAYS = ql.Thirty360(ql.Thirty360.BondBasis)
CALENDAR = ql.NullCalendar()
HALF_YEAR = ql.Period(6, ql.Months)

ql.Settings.instance().evaluationDate = TODAY


def period(years):
    return ql.Period(round(12 * years), ql.Months)


def schedule(start, end):
    return ql.MakeSchedule(TODAY + period(start), TODAY + period(end), HALF_YEAR)


def par_curve(yields, last_year=60):
    """Bootstrapped from a par bond at each half year, whose yield is linear between the quotes."""
    years = list(yields)
    between = ql.LinearInterpolation(years, list(yields.values()))
    bonds = []
    for half_years in range(1, 2 * last_year + 1):
        coupon = between(min(max(half_years / 2, years[0]), years[-1]))
        bonds.append(ql.FixedRateBondHelper(ql.QuoteHandle(ql.SimpleQuote(100)), 0, 100,
                                            schedule(0, half_years / 2), [coupon], DAYS))
    return ql.YieldTermStructureHandle(ql.PiecewiseLogLinearDiscount(TODAY, bonds, DAYS))


def zero_curve(rates):
    dates = [TODAY + period(tenor) for tenor in rates]
    factors = [math.exp(-rate * tenor) for tenor, rate in rates.items()]
    return ql.YieldTermStructureHandle(ql.DiscountCurve([TODAY, *dates], [1, *factors], DAYS))


def floating_index(curve, years=0.5):
    return ql.IborIndex("floating", period(years), 0, ql.USDCurrency(), CALENDAR, ql.Unadjusted,
                        False, DAYS, curve)


def volatility_unit(expiry_date):
    """QuantLib quotes a swaption's volatility on actual days over 365, whatever the curve uses."""
    return math.sqrt(DAYS.yearFraction(TODAY, expiry_date) * 365 / (expiry_date - TODAY))


def swaption(curve, expiry, tenor, volatility=100 * BP):
    """At the money, on a semiannual swap, quoted at a normal volatility."""
    quote = ql.SimpleQuote(volatility * volatility_unit(TODAY + period(expiry)))
    return ql.SwaptionHelper(period(expiry), period(tenor),
                             ql.QuoteHandle(quote), floating_index(curve),
                             HALF_YEAR, DAYS, DAYS, curve, ql.BlackCalibrationHelper.PriceError,
                             ql.nullDouble(), 1, ql.Normal)


def swaptions(curve, matrix):
    return [swaption(curve, *terms, volatility) for terms, volatility in matrix.items()]


def normal_volatility(option, price):
    """At the money, a price is proportional to the normal volatility."""
    return price / option.blackPrice(volatility_unit(option.swaptionExpiryDate()))


def model_volatility(option, engine):
    option.setPricingEngine(engine)
    return normal_volatility(option, option.modelValue())


def rms_error(options):
    """In normal volatility, under the engine that each option last had."""
    errors = [normal_volatility(option, option.modelValue() - option.marketValue())
              for option in options]
    return math.hypot(*errors) / math.sqrt(len(errors))


def calibrate_hull_white(curve, options, mean_reversion=0.03, volatility=100 * BP):
    """The model that minimizes the squared errors in normal volatility, from this start."""
    model = ql.HullWhite(curve, mean_reversion, volatility)
    engine = ql.JamshidianSwaptionEngine(model)
    for option in options:
        option.setPricingEngine(engine)
    weights = [normal_volatility(option, 1) ** 2 for option in options]
    model.calibrate(options, ql.LevenbergMarquardt(), ql.EndCriteria(1000, 100, 1e-8, 1e-8, 1e-8),
                    ql.NoConstraint(), weights)
    return model


# ---- Bond prices: each function is of (years from today, the bond's term, the model's state) ----

def hull_white_bonds(model):
    return lambda now, term, state: model.discountBond(now, now + term, state[0])


def g2_bonds(model, curve):
    """Python cannot call G2's bond price, but a swap at a zero fixed rate is worth 1 less it."""
    def price(now, term, state):
        dates = ql.Schedule([TODAY + period(now), TODAY + period(now + term)])
        index = floating_index(curve, term)
        swap = ql.VanillaSwap(ql.Swap.Payer, 1, dates, 0, DAYS, dates, index, 0, DAYS)
        grid = ql.FdmMesherComposite(*(ql.Predefined1dMesher([x, x + 1]) for x in state))
        exercise = ql.TimeToDateMap()
        exercise[now] = dates[0]
        payoff = ql.FdmAffineG2ModelSwapInnerValue(model, model, swap, exercise, grid, 0)
        return 1 - payoff.innerValue(grid.layout().begin(), now)

    return price


def cir_bonds(level, reversion, volatility):
    return lambda now, term, state: ql.CoxIngersollRoss(
        state[0], level, reversion, volatility).discount(term)


def shifted_bonds(bonds, start, curve):
    """Brigo and Mercurio's shift to the curve. QuantLib's class for it gives Python only today's
    prices, so the ratio of discount factors is applied here."""
    def ratio(years):
        return curve.discount(years) / bonds(0, years, start)

    return lambda now, term, state: bonds(now, term, state) * ratio(now + term) / ratio(now)


# ---- Swaptions under Cox-Ingersoll-Ross ----

def cir_volatility(bonds, parameters, expiry, tenor):
    """Python cannot give QuantLib's Jamshidian engine this model, so this is that decomposition on
    its bond prices and its noncentral chi-squared distribution (Cox, Ingersoll and Ross, 1985,
    equation 32). `bonds` may be shifted."""
    start, level, reversion, sigma = parameters
    terms = [half_years / 2 for half_years in range(1, round(2 * tenor) + 1)]
    today = {term: bonds(0, expiry + term, [start]) for term in [0, *terms]}
    annuity = sum(today[term] for term in terms) / 2
    coupon = (today[0] - today[tenor]) / annuity / 2
    payments = {term: coupon + (term == tenor) for term in terms}
    par_state = ql.Brent().solve(
        lambda x: sum(cash * bonds(expiry, term, [x]) for term, cash in payments.items()) - 1,
        1e-14, start, 1e-6, 1)

    gamma = math.hypot(reversion, math.sqrt(2) * sigma)
    phi = 2 * gamma / (sigma ** 2 * math.expm1(gamma * expiry))

    def chance_below_par_state(term):
        """Under the measure of the bond that matures `term` after the expiry."""
        exposure = math.log(bonds(expiry, term, [0.01]) / bonds(expiry, term, [0.02])) / 0.01
        scale = phi + (reversion + gamma) / sigma ** 2 + exposure
        return ql.NonCentralCumulativeChiSquareDistribution(
            4 * reversion * level / sigma ** 2,
            2 * phi ** 2 * start * math.exp(gamma * expiry) / scale)(2 * scale * par_state)

    price = sum(cash * today[term] * chance_below_par_state(term)
                for term, cash in {0: -1, **payments}.items())
    return price / annuity * math.sqrt(2 * math.pi / expiry)
