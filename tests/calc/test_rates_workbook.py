"""The rates workbook."""

import math

import pytest
from pytest import approx

from samples import FOLDER, change, column, errors, errors_by_choice, movement, named, value


@pytest.fixture
def rates(office):
    with office.open(FOLDER / "rates.fods", Hidden=True) as workbook:
        yield workbook


def numbers(book, name):
    return [entry for row in named(book, name).DataArray for entry in row if entry != ""]


def root_mean_square(entries):
    return math.sqrt(sum(entry**2 for entry in entries) / len(entries))


def short_rate_spread(book):
    """The width of the fan in its tenth year."""
    row = column(book, "months").index(120)
    return column(book, "short_high_rates")[row] - column(book, "short_low_rates")[row]


def test_the_errors_are_the_models_volatilities_less_the_quotes(rates):
    misses = numbers(rates, "error_grid")
    assert len(misses) == 30
    assert numbers(rates, "quote_errors") == approx(misses, abs=1e-6)
    assert value(rates, "rms_error") == approx(root_mean_square(misses))
    assert value(rates, "largest_error") == approx(max(map(abs, misses)))


def test_the_models_own_volatilities_are_fitted_exactly(rates):
    named(rates, "quotes").setDataArray(named(rates, "model_volatilities").DataArray)
    assert value(rates, "rms_error") < 0.01


@pytest.mark.parametrize("model", ["hull-white", "g2", "ho-lee-2f"])
def test_the_whole_report_of_parameters_is_shown(rates, model):
    change(rates, "rate_model", model)
    shown = [row for row in named(rates, "parameters").DataArray if row[0]]
    assert shown == list(rates.rows("MBS.SHOW(calibrated)"))


def test_a_second_factor_fits_no_worse(rates):
    assert movement(rates, "rate_model", "g2", "rms_error") < 0.01


def test_a_blank_quote_is_left_out(rates):
    named(rates, "quotes").getCellByPosition(2, 3).setFormula("")
    assert errors(rates) == {}
    assert len(numbers(rates, "quote_errors")) == 29
    assert value(rates, "rms_error") == approx(root_mean_square(numbers(rates, "error_grid")))


def test_the_first_zero_and_forward_rates_are_the_first_par_yield(rates):
    par = column(rates, "treasury_yields")[0]
    assert column(rates, "zero_yields")[0] == approx(par)
    assert column(rates, "forward_rates")[0] == approx(par)


def test_the_fan_opens_from_todays_rates_around_its_mean(rates):
    for rate in ("short", "ten_year", "mortgage"):
        lines = [column(rates, f"{rate}{part}_rates") for part in ("_low", "", "_high")]
        today, *later = zip(*lines)
        assert min(today) == approx(max(today))
        assert all(low < mean < high for low, mean, high in later)
    assert column(rates, "mortgage_rates")[0] == approx(value(rates, "mortgage_rate"))


def test_doubling_the_quotes_doubles_the_fan(rates):
    """Hull-White's rates are normal, and its swaption volatilities nearly proportional to sigma."""
    before = short_rate_spread(rates)
    quotes = named(rates, "quotes")
    quotes.setDataArray(tuple(tuple(2 * quote for quote in row) for row in quotes.DataArray))
    assert short_rate_spread(rates) == approx(2 * before, rel=0.05)


@pytest.mark.parametrize("name", ["rate_model", "fan_model"])
def test_every_choice_in_a_list_works(rates, name):
    assert errors_by_choice(rates, name) == {}


def test_a_model_that_does_not_calibrate_is_explained(rates):
    change(rates, "rate_model", "cir")
    assert "hull-white" in value(rates, "why")
