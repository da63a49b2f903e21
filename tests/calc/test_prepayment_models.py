"""The prepayment-models workbook."""

import math

import pytest
from pytest import approx

from samples import FOLDER, change, column, errors_by_choice, named, value


@pytest.fixture
def models(office):
    with office.open(FOLDER / "prepayment-models.fods", Hidden=True) as workbook:
        yield workbook


def s_curves(book):
    """Each model's speeds, from the highest mortgage rate to the lowest."""
    return list(zip(*named(book, "s_curves").DataArray))


def all_below(lower, higher):
    return all(low < high for low, high in zip(lower, higher))


def band_width(book):
    return sum(column(book, "band_high")) - sum(column(book, "band_low"))


@pytest.mark.parametrize("name", ["model_1", "burnout_model", "band_model", "noise", "link"])
def test_every_choice_in_a_list_works(models, name):
    assert errors_by_choice(models, name) == {}


# ---- S-curves ----

def test_every_model_speeds_up_as_rates_fall(models):
    change(models, "months_later", 1)  # before the new rate has burned anyone out
    for speeds in s_curves(models):
        assert list(speeds) == sorted(speeds)
        assert speeds[-1] > speeds[0]


def test_richard_roll_is_its_published_formula(models):
    """Six months from January is June, whose factor is 0.92; the pool is fully seasoned."""
    change(models, "model_1", "richard-roll")
    by_hand = [0.92 * (0.2406 - 0.1389 * math.atan(5.952 * (1.089 - 0.08 / rate)))
               for rate in column(models, "curve_rates")]
    assert s_curves(models)[0] == approx(by_hand)


def test_a_misspelled_model_is_explained(models):
    change(models, "model_2", "lacour-litle")
    assert "lacour-little" in value(models, "why")


# ---- Burnout ----

@pytest.mark.parametrize("model", ["deng-quigley", "lacour-little", "dunsky-ho"])
def test_a_pool_that_passed_up_low_rates_is_slower(models, model):
    change(models, "burnout_model", model)
    assert column(models, "burned_out_speeds")[0] < column(models, "fresh_speeds")[0]


def test_overleys_pool_starts_faster_for_low_rates_and_ends_slower(models):
    """Low rates first move borrowers from averse to sensitive, and then use up the fast group."""
    change(models, "burnout_model", "overley")
    fresh, burned_out = column(models, "fresh_speeds"), column(models, "burned_out_speeds")
    assert burned_out[0] > fresh[0]
    assert burned_out[-1] < fresh[-1]


@pytest.mark.parametrize("model", ["richard-roll", "deng-quigley/1"])
def test_a_model_with_no_memory_does_not_burn_out(models, model):
    change(models, "burnout_model", model)
    assert column(models, "burned_out_speeds") == approx(column(models, "fresh_speeds"))


def test_a_history_at_the_note_rate_burns_nobody_out(models):
    history = named(models, "history_rates")
    history.setDataArray(((value(models, "note_rate"),),) * history.Rows.Count)
    assert column(models, "burned_out_speeds") == approx(column(models, "fresh_speeds"))


# ---- Bands ----

def test_the_band_holds_the_mean_and_the_forecast_without_noise(models):
    for middle in ("band_mean", "band_quiet"):
        assert all_below(column(models, "band_low"), column(models, middle))
        assert all_below(column(models, middle), column(models, "band_high"))


def test_fewer_loans_widen_the_band(models):
    before = band_width(models)
    change(models, "loans", 200)
    assert band_width(models) > before


# ---- Seasoning ----

@pytest.mark.parametrize("prices", ["prices_1", "prices_2", "prices_3"])
def test_a_wider_spread_lowers_every_price(models, prices):
    before = column(models, prices)
    change(models, "spread", 150)
    assert all_below(column(models, prices), before)


def test_the_history_moves_only_seasoned_pools_under_models_with_memory(models):
    """A burned-out premium pool pays its high coupon for longer."""
    memoryless, (new, *seasoned) = column(models, "prices_1"), column(models, "prices_3")
    history = named(models, "history_rates")
    history.setDataArray(((value(models, "note_rate"),),) * history.Rows.Count)
    fresh_new, *fresh_seasoned = column(models, "prices_3")
    assert column(models, "prices_1") == approx(memoryless)
    assert fresh_new == approx(new)
    assert all_below(fresh_seasoned, seasoned)


# ---- Your model ----

def test_the_typed_model_is_the_logit_of_its_terms(models):
    def by_hand(rate):
        incentive = math.log(0.08 / rate)
        odds = math.exp(-6 + 0.06 * 30 + 1.5 * math.atan(6 * (incentive - 0.15)) - 0.08 * 5)
        return 1 - (1 + odds) ** -12

    assert column(models, "your_speeds_5") == approx(
        [by_hand(rate) for rate in column(models, "curve_rates")])


def test_a_term_in_a_blank_row_reaches_the_s_curves(models):
    before = s_curves(models)[-1]
    models["Your model.A10:C10"] = [["prepay", "fico>700", 0.5]]
    assert all_below(before, s_curves(models)[-1])


def test_a_mistake_in_a_term_is_explained(models):
    models["Your model.B7"] = "min(agee,30)"
    assert "agee" in value(models, "model_why")
