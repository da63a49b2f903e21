"""The what-if workbook."""

import pytest
from pytest import approx

from samples import FOLDER, change, column, errors_by_choice, is_falling, movement, named, value

SECURITIES = ("pool", "io", "po")


@pytest.fixture
def what_if(office):
    with office.open(FOLDER / "what-if.fods", Hidden=True) as workbook:
        yield workbook


def report(book, security):
    return dict(zip(column(book, "measures"), column(book, f"{security}_risk")))


def grid(book, security):
    """Prices by shift and dial."""
    (dials,) = named(book, "dials").DataArray
    rows = zip(column(book, "shifts"), named(book, f"{security}_grid").DataArray)
    return {(shift, dial): price for shift, row in rows for dial, price in zip(dials, row)}


def test_the_io_and_the_po_add_up_to_the_pool(what_if):
    pool, io, po = (report(what_if, security) for security in SECURITIES)
    assert value(what_if, "io_price") + value(what_if, "po_price") == approx(101)
    assert [io["OAS"], po["OAS"]] == approx([pool["OAS"]] * 2, abs=1e-4)
    for measure in ("DV01", "Vega", "Prepay sensitivity", "Default sensitivity"):
        assert io[measure] + po[measure] == approx(pool[measure], abs=1e-6)
    pool, io, po = (grid(what_if, security) for security in SECURITIES)
    assert {cell: io[cell] + po[cell] for cell in pool} == approx(pool)


def test_the_report_agrees_with_itself(what_if):
    for security in SECURITIES:
        risk, price = report(what_if, security), value(what_if, f"{security}_price")
        key_rates = [risk[measure] for measure in risk if measure.startswith("Key rate")]
        assert sum(key_rates) == approx(risk["Duration"])
        assert risk["DV01"] == approx(risk["Duration"] * price / 10_000)
        assert risk["Option cost"] == approx(risk["Zero-vol spread"] - risk["OAS"])
        assert grid(what_if, security)[0, 1] == approx(price)


def test_the_io_and_the_po_are_opposite_bets(what_if):
    pool, io, po = (report(what_if, security) for security in SECURITIES)
    assert io["Duration"] < 0 < pool["Duration"] < po["Duration"]
    assert io["Prepay sensitivity"] < 0 < po["Prepay sensitivity"]
    assert all(is_falling(row) for row in named(what_if, "io_grid").DataArray)
    assert all(is_falling(row[::-1]) for row in named(what_if, "po_grid").DataArray)
    assert is_falling(column(what_if, "po_grid"))
    assert is_falling(column(what_if, "po_returns"))
    io_returns = dict(zip(column(what_if, "horizon_shifts"), column(what_if, "io_returns")))
    assert io_returns[-100] < io_returns[0] < io_returns[100]


def test_horizon_values_add_up_and_give_the_returns(what_if):
    values = {}
    for security in SECURITIES:
        change(what_if, "chosen", security.upper())
        headings, *rows = named(what_if, "details").DataArray
        details = dict(zip(headings, zip(*rows)))
        values[security] = details["horizon value"]
        price = value(what_if, f"{security}_price")
        assert details["period return"] == approx([end / price - 1 for end in values[security]])
        assert details["total return"] == approx(column(what_if, f"{security}_returns"))
    assert [io + po for io, po in zip(values["io"], values["po"])] == approx(values["pool"])


def test_noise_on_the_rate_moves_value_from_the_io_to_the_po(what_if):
    pool, io, po = (value(what_if, f"{security}_difference") for security in SECURITIES)
    assert io < 0 < po
    assert io + po == approx(pool, abs=1e-6)
    change(what_if, "noise", "none")
    assert value(what_if, "io_difference") == 0
    assert column(what_if, "low_speeds") == approx(column(what_if, "deterministic_speeds"))


@pytest.mark.parametrize("name, content, result, direction", [
    ("pool_quote", 103, "pool_oas", -1),
    ("io_quote", 10, "io_oas", +1),
    ("severity", 0.4, "pool_oas", -1),
    ("mortgage_rate", 0.06, "io_price", -1),
])
def test_results_follow_inputs(what_if, name, content, result, direction):
    assert movement(what_if, name, content, result) * direction > 0


@pytest.mark.parametrize("name", ["model_name", "rate_model", "noise"])
def test_every_choice_in_a_list_works(what_if, name):
    change(what_if, "paths", 16)
    assert errors_by_choice(what_if, name) == {}


def test_a_mistake_is_explained_beside_the_results(what_if):
    change(what_if, "gross_rate", 6.5)
    assert "type 6.5%" in value(what_if, "why")
