"""A formula reads files from the workbook's folder and below, and from PAYDOWN_PATH."""

import pytest
from pytest import approx

from office import Office
from workbook import CellError

# On a flat 4% par curve, a year's discount factor is two half years at 2%.
RATES = "Date,6 Mo,1 Yr,10 Yr\n06/30/2006,4.00,4.00,4.00\n"
DISCOUNT = approx(1.02 ** -2)


def discount_from(name):
    return f'MBS.DISCOUNT(MBS.CURVE("{name}");1)'


@pytest.fixture
def folder(tmp_path):
    """A folder whose name needs escaping in a URL, with rates in it, below it and outside it."""
    home = tmp_path / "prêts 100%20 #1"
    (home / "data").mkdir(parents=True)
    for path in (home / "rates.csv", home / "data" / "rates.csv", tmp_path / "outside.csv"):
        path.write_text(RATES)
    (home / "link.csv").symlink_to(tmp_path / "outside.csv")
    return home


@pytest.mark.parametrize("name", ["rates.csv", "data/rates.csv", "{folder}/rates.csv"])
def test_files_in_and_below_the_folder_are_read(book, folder, name):
    book.save(folder / "book.ods")
    assert book.evaluate(discount_from(name.format(folder=folder))) == DISCOUNT


@pytest.mark.parametrize("name", [
    "../outside.csv", "{parent}/outside.csv", "link.csv", "file://{parent}/outside.csv", "data"])
def test_other_names_are_refused(book, folder, name):
    book.save(folder / "book.ods")
    name = name.format(parent=folder.parent)
    result = book.evaluate(discount_from(name))
    assert isinstance(result, CellError)
    assert name in result.why


def test_an_unsaved_workbook_has_no_folder(book, folder):
    assert "save the workbook" in book.evaluate(discount_from(folder / "rates.csv")).why


def test_paydown_path_allows_a_folder(spare_profile, folder):
    with Office(spare_profile, PAYDOWN_PATH=str(folder.parent)) as office, office.new() as book:
        assert book.evaluate(discount_from(folder.parent / "outside.csv")) == DISCOUNT


@pytest.mark.parametrize("name", ["book.ods", "book.xlsx"])
def test_a_moved_workbook_reads_its_new_folder_while_loading(office, folder, name):
    with office.new() as book:
        book["A1"] = "=" + discount_from("rates.csv")
        book.save(folder / name)
    moved = (folder / name).rename(folder / "data" / name)
    (folder / "data" / "rates.csv").write_text(RATES.replace("4.00", "6.00"))
    with office.open(moved) as book:
        assert book["A1"] == approx(1.03 ** -2)
