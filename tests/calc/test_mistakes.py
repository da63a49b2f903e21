"""A mistake gives a real Calc error, and MBS.WHY says what to do."""

import pytest

from workbook import CellError

LOAN = "MBS.LOAN(100000;6%;360)"
MARKET = 'MBS.MARKET(5%;"none")'


@pytest.mark.parametrize("formula, words", [
    pytest.param("MBS.LOAN(100000;6.5;360)", ["rate", "6.5%"], id="rate typed as 6.5"),
    pytest.param("MBS.LOAN(C9;6%;360)", ["balance", "empty"], id="empty cell for a balance"),
    pytest.param('MBS.LOAN(100000;6%;360;"severty";20%)', ["severty", "severity"],
                 id="misspelled option"),
    pytest.param(f'MBS.OAS({MARKET};"100 PSA";{LOAN};100)', ["security", "market"],
                 id="swapped arguments"),
    pytest.param(f'MBS.OAS({LOAN};"100 PSA";{MARKET};2)', ["price"], id="unreachable price"),
    pytest.param('MBS.WAL("loan:0123456789abcdef 100k 6% 360mo";"100 PSA")',
                 ["loan:0123456789abcdef", "MBS.LOAN"], id="unknown handle"),
    pytest.param(f"MBS.WAL({LOAN};150)", ["behavior is 150", "PSA"], id="speed without a unit"),
    pytest.param(f'MBS.WITH({LOAN};"paths";8)', ["paths", "use one of"], id="unrelated option"),
    pytest.param("MBS.LOAN(100000;6%)", ["months left"], id="too few arguments"),
    pytest.param("MBS.LOAN(100000;;360)", ["rate"], id="skipped argument"),
])
def test_why_names_the_input_and_a_remedy(book, formula, words):
    result = book.evaluate(formula)
    assert isinstance(result, CellError)
    for word in words:
        assert word in result.why
    assert ";" in result.why, "a remedy follows the fault"


@pytest.mark.parametrize("formula, name", [
    ("MBS.LOAN(100000;C9;360)", "rate"), ('MBS.POOL(100000;6%;360;"net";C9)', "net")])
def test_why_warns_of_an_empty_cell_for_a_rate(book, formula, name):
    book["A1"] = f"={formula}"
    assert f"{name} is 0% or an empty cell" in book.evaluate("MBS.WHY(A1)")


def test_a_reason_reaches_dependent_cells(book):
    book["A1"] = "=MBS.LOAN(100000;6.5;360)"
    book["A2"] = '=2*MBS.WAL(A1;"100 PSA")'
    assert isinstance(book["A1"], CellError)
    assert book["A2"] == book["A1"]
    assert book.evaluate('IFERROR(A2;"caught")') == "caught"


def test_why_follows_the_cell_as_it_changes(book):
    book["A1"] = 6.5
    book["A2"] = "=MBS.LOAN(100000;A1;360)"
    book["A3"] = "=MBS.WHY(A2)"
    assert "6.5%" in book["A3"]
    book["A1"] = 7.25
    assert "7.25%" in book["A3"]
    book["A1"] = 0.065
    assert "%" not in book["A3"]


@pytest.mark.parametrize("formula, code, words", [
    ("SQRT(-1)", 502, "502"), ("MBS.SMM(1%;2%)", 504, "count the arguments"),
    ('1+"x"', 519, "#VALUE!"), ("MBS.NOSUCH(1)", 525, "#NAME?"), ("1/0", 532, "#DIV/0!"),
    ("NA()", 32767, "#N/A"),
])
def test_why_explains_calc_errors(book, formula, code, words):
    result = book.evaluate(formula)
    assert result.code == code
    assert words in result.why


def test_why_reads_a_handle_from_a_formula(book):
    book["A1"] = '="loan:0123456789abcdef"&" 100k"'
    assert "loan:0123456789abcdef" in book.evaluate("MBS.WHY(A1)")
