"""Published figures, typed into cells.

SF-n is a page of the Bond Market Association's Standard Formulas (1999). The $400 million pool
is from Fabozzi and Jones, Foundations of Global Financial Markets and Institutions, chapter 30.
"""

import csv

import pytest
from pytest import approx

GINNIE_MAE = 'MBS.POOL(100;9.5%;360;"net";9%;"delay";14)'
DEFAULTING = 'MBS.POOL(1E8;8%;360;"lag";12;"severity";20%;"advance";TRUE())'
FABOZZI = 'MBS.POOL(4E8;8.125%;357;"net";7.5%;"age";3)'


def read_table(shared, name):
    with open(shared / "checks" / name, newline="") as file:
        rows = [{key: float(row[key] or 0) for key in row} for row in csv.DictReader(file)]
    assert rows
    return rows


def rounds_to(printed, unit):
    return approx(printed, abs=unit * 0.500001)


def test_first_cash_flow_sf_4(book):
    flows = book.columns('MBS.CASHFLOWS(MBS.POOL(1;9.5%;360;"net";9%);"150 PSA")')
    printed = {"scheduled": 0.00049188, "prepaid": 0.00025022, "principal": 0.0007421,
               "interest": 0.0075, "cash": 0.0082421}
    assert {name: flows[name][0] for name in printed} == rounds_to(printed, 1e-8)


@pytest.mark.parametrize("pool, later, months, name, printed, unit", [
    ('0.85150625;9.5%;344;"age";16', 0.84732282, 1, "smm", 0.0043527, 1e-8),
    ('0.85150625;9.5%;344;"age";16', 0.84732282, 1, "cpr", 0.051, 1e-6),
    ('0.85150625;9.5%;344;"age";16', 0.84732282, 1, "psa", 150, 0.01),
    ('1;10%;34;"age";2', 0.64140448, 9, "abs", 1.7, 1e-4),
    ('0.9785748;9.69%;343;"age";6', 0.9708674, 1, "psa", 604, 1),
    ('0.96891577;10.03%;342;"age";15', 0.96783524, 1, "psa", 22, 1),
])
def test_speeds_from_factors_sf_7_14_42(book, pool, later, months, name, printed, unit):
    report = book.report(f"MBS.REALIZED(MBS.POOL({pool});{later};{months})")
    assert report[name] == rounds_to(printed, unit)


def test_smm_to_cpr_sf_9(book, shared):
    for row in read_table(shared, "bma_smm_cpr_psa.csv"):
        assert book.evaluate(f"100*MBS.CPR({row['smm_pct']}%)") == rounds_to(row["cpr_pct"], 0.1)


def test_psa_to_smm_sf_10(book, shared):
    for row in read_table(shared, "bma_psa_to_smm.csv"):
        formula = f"100*MBS.SMM(MBS.PSA({row['month']};{row['psa']}))"
        assert book.evaluate(formula) == rounds_to(row["smm_pct"], 0.01)


def test_abs_to_smm_sf_15(book, shared):
    for row in read_table(shared, "bma_abs_to_smm.csv"):
        formula = f'100*MBS.HAZARD("{row["abs_pct"]} ABS";"age";{row["month"]};"row";"prepay")'
        assert book.evaluate(formula) == rounds_to(row["smm_pct"], 0.01)


def test_default_matrix_sf_21(book, shared):
    for row in read_table(shared, "bma_cum_default_matrix.csv"):
        speeds = f'"{row["psa"]} PSA {row["sda"]} SDA"'
        formula = f'SUM(MBS.CASHFLOWS({DEFAULTING};{speeds};"column";"defaulted"))/1E6'
        assert book.evaluate(formula) == rounds_to(row["cum_default_pct"], 0.01)


@pytest.mark.parametrize("speeds, totals", [
    ("1 SMM 1 MDR", {"defaulted": 47576640, "prepaid": 47527662, "loss": 9515314}),
    ("150 PSA 100 SDA", {"defaulted": 2776019, "prepaid": 76052023, "loss": 555201}),
])
def test_cash_flow_totals_sf_30_38(book, speeds, totals):
    flows = book.columns(f'MBS.CASHFLOWS({DEFAULTING};"{speeds}")')
    assert {name: sum(flows[name]) for name in totals} == rounds_to(totals, 1)
    assert sum(flows["principal"]) + sum(flows["loss"]) == approx(1e8, abs=1e-4)


@pytest.mark.parametrize("speeds, name", [
    ("1 SMM 1 MDR", "bma_cashflow_a.csv"), ("150 PSA 100 SDA", "bma_cashflow_b.csv")])
def test_every_row_of_cash_flows_a_and_b(book, shared, speeds, name):
    flows = book.columns(f'MBS.CASHFLOWS({DEFAULTING};"{speeds}")')
    rows = read_table(shared, name)
    headings = {"interest": "exp_int", "scheduled": "exp_am", "prepaid": "vol_prepay",
                "defaulted": "new_def", "recovered": "recovery", "loss": "loss"}
    for ours, theirs in headings.items():
        assert flows[ours] == rounds_to([row[theirs] for row in rows], 1), ours
    assert flows["balance"] == approx([row["perf_bal"] + row["fcl"] for row in rows], abs=1)


def test_yield_measures_sf_50(book):
    report = book.report(f'MBS.MEASURES({GINNIE_MAE};"150 PSA";100;"settle";DATE(2000;1;1))')
    assert report["yield"] == rounds_to(0.0910675, 1e-7)
    assert report["mortgage yield"] == rounds_to(0.0893863, 1e-7)
    assert report["wal"] == rounds_to(9.77844, 1e-5)
    assert report["macaulay duration"] == rounds_to(5.73147, 1e-5)
    assert report["modified duration"] == rounds_to(5.48186, 1e-5)
    assert report["convexity"] == rounds_to(54.4326, 1e-4)
    assert book.evaluate(f'MBS.WAL({GINNIE_MAE};"150 PSA")') == rounds_to(9.77844, 1e-5)


def test_yield_with_accrued_interest_sf_52(book):
    terms = f'{GINNIE_MAE};"150 PSA";100;"settle";DATE(2000;1;8)'
    assert book.evaluate(f"MBS.YIELD({terms})") == rounds_to(0.0910644, 1e-7)
    assert book.evaluate(f'MBS.MEASURES({terms};"row";"accrued")') == rounds_to(0.175, 1e-4)


@pytest.mark.parametrize("speed, month, column, printed", [
    (100, 99, "balance", 231249776), (100, 100, "scheduled", 332928),
    (100, 100, "prepaid", 1187608), (165, 1, "principal", 709923), (165, 1, "interest", 2500000),
    (165, 81, "interest", 1286325), (165, 81, "cash", 3318521),
])
def test_fabozzi_pass_through(book, speed, month, column, printed):
    formula = f'MBS.CASHFLOWS({FABOZZI};"{speed} PSA";"row";{month};"column";"{column}")'
    assert book.evaluate(formula) == rounds_to(printed, 1)


@pytest.mark.parametrize("quote, price", [
    ("95-26", 95.8125), ("100-127", 100.40234375), ("100-12+", 100.390625)])
def test_quotes_in_32nds(book, quote, price):
    book["A1"] = f'=MBS.YIELD({FABOZZI};"165 PSA";"{quote}")'
    assert book.evaluate(f'MBS.PRICE({FABOZZI};"165 PSA";A1)') == approx(price, abs=1e-9)
