"""The premium regression of a simulated tape, beside statsmodels."""

import numpy
import statsmodels.api as statsmodels
from pytest import approx

from paper import MARKET, type_paper_loan

LOANS = 60
PRICING = f'A6;"dunsky-ho";{MARKET};100'


def test_the_regression_matches_statsmodels(book):
    draw = numpy.random.default_rng(1).uniform
    traits = draw((5e4, 600, 0.4), (7e5, 820, 0.97), (LOANS, 3))
    type_paper_loan(book)
    book[f"H1:L{LOANS + 1}"] = [("balance", "fico", "ltv", "rate", "months left"),
                                *((*loan, 0.06285, 360) for loan in traits.tolist())]
    book["A6"] = f"=MBS.TAPE(H1:L{LOANS + 1})"
    premiums = book.columns(f'MBS.BYLOAN({PRICING};"recovery";80%)')["premium"]
    peer = statsmodels.OLS(numpy.log(premiums), statsmodels.add_constant(numpy.log(traits))).fit()

    ours = book.columns(f"MBS.GUARANTEEFIT({PRICING};80%)")
    assert ours["term"] == ("intercept", "loan size", "fico", "ltv", "adjusted r2", "loans",
                            "left out")
    assert ours["coefficient"] == approx([*peer.params, peer.rsquared_adj, LOANS, 0], rel=1e-9)
    assert ours["std error"][:4] == approx(list(peer.bse), rel=1e-9)
    assert ours["t"][:4] == approx(list(peer.tvalues), rel=1e-9)
