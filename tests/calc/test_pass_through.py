"""The pass-through workbook. SF-n is a page of the Standard Formulas (1999)."""

import pytest
from pytest import approx

from samples import FOLDER, change, column, errors, is_falling, movement, named, value


@pytest.fixture
def pass_through(office):
    with office.open(FOLDER / "pass-through.fods", Hidden=True) as workbook:
        yield workbook


def test_totals_are_those_of_cash_flow_b_sf_38(pass_through):
    printed = {"scheduled": 21208767, "prepaid": 76052023, "defaulted": 2776019,
               "recovered": 2184008, "loss": 555201}
    totals = {flow: value(pass_through, f"total_{flow}") for flow in printed}
    assert totals == approx(printed, abs=0.5)


def test_defaults_are_those_of_the_matrix_sf_21(pass_through):
    grid = named(pass_through, "default_grid").DataArray
    at_150_psa = [100 * share for share in grid[1]]
    at_100_sda = [100 * row[1] for row in grid]
    assert at_150_psa == approx([1.40, 2.78, 4.13, 5.47, 6.79, 8.08], abs=0.005)
    assert at_100_sda == approx([3.09, 2.78, 2.51, 2.08, 1.74, 1.48], abs=0.005)


def test_the_inputs_can_describe_the_ginnie_mae_example_sf_50(pass_through):
    for name, content in {"gross_rate": 0.095, "fees": 0.005, "delay": 14, "sda_speed": 0}.items():
        change(pass_through, name, content)
    assert value(pass_through, "pool_yield") == approx(0.0910675, abs=5e-8)
    assert value(pass_through, "pool_life") == approx(9.77844, abs=5e-6)
    assert value(pass_through, "modified_duration") == approx(5.48186, abs=5e-6)


def test_speed_helps_a_discount_and_hurts_a_premium(pass_through):
    discount, *_, premium = named(pass_through, "yield_grid").DataArray
    assert is_falling(discount[::-1])
    assert is_falling(premium)
    assert is_falling(named(pass_through, "grid_lives").DataArray[0])


def test_the_price_grid_undoes_the_yield_grid(pass_through):
    yields = tuple((row[0],) for row in named(pass_through, "yield_grid").DataArray)
    named(pass_through, "given_yields").setDataArray(yields)
    assert column(pass_through, "price_grid") == approx(column(pass_through, "given_prices"))


@pytest.mark.parametrize("months, advances", [(360, "no"), (180, "yes"), (24, "no")])
def test_every_dollar_is_repaid_or_lost(pass_through, months, advances):
    change(pass_through, "months_left", months)
    change(pass_through, "advances", advances)
    gone = sum(value(pass_through, f"total_{flow}")
               for flow in ("scheduled", "prepaid", "recovered", "loss"))
    assert gone == approx(value(pass_through, "balance"))
    assert errors(pass_through) == {}


@pytest.mark.parametrize("name, content, result, direction", [
    ("pool_price", 102, "pool_yield", -1),
    ("psa_speed", 300, "pool_life", -1),
    ("sda_speed", 200, "share_defaulted", +1),
    ("loan_age", 30, "pool_life", -1),
    ("severity", 0.4, "share_lost", +1),
    ("liquidation_lag", 24, "pool_life", +1),
    ("advances", "no", "pool_yield", -1),
])
def test_results_follow_inputs(pass_through, name, content, result, direction):
    assert movement(pass_through, name, content, result) * direction > 0


def test_a_mistake_is_explained_beside_the_results(pass_through):
    change(pass_through, "severity", 20)
    assert "type 20%" in value(pass_through, "why")
