"""A pasted swaption matrix gives a calibrated market, which outlasts Calc."""

from pytest import approx

from office import Office


def type_calibration(book):
    book["A1:C4"] = [("Normal vols", "", ""), ("", "2Y", "10Y"), ("1Yr", 108, ""), (10, "N/A", 80)]
    book["E1"] = "=MBS.CALIBRATE(MBS.MARKET(4%);A1:C4)"


def files_in(folder):
    """A fit replaces its file, so the same inode shows that none has run since."""
    return {path.name: path.stat().st_ino for path in folder.glob("*")}


def test_a_pasted_matrix_is_fitted(book):
    type_calibration(book)
    assert book.evaluate('MBS.SHOW(E1;"row";"quotes skipped")') == 2
    book.cell("G3:H4").setArrayFormula("=MBS.SWAPTION(E1;A3:A4;B2:C2)")
    assert (book["G3"], book["H4"]) == approx((108, 80), abs=1e-3)


def test_reopening_does_not_recalibrate(spare_profile, tmp_path):
    cache = tmp_path / "new" / "paydown"
    with Office(spare_profile, XDG_CACHE_HOME=str(cache.parent)) as first, first.new() as book:
        type_calibration(book)
        assert book["E1"].startswith("market:")
        assert not cache.exists()
        book["E2"] = 5
        book["E3"] = "=MBS.SWAPTION(E1;E2;5)"
        at_five_years = book["E3"]
        book["E2"] = 3
        assert book["E3"] != at_five_years
        book.save(tmp_path / "book.ods")
    written = files_in(cache)
    assert len(written) == 1

    with Office(spare_profile, PAYDOWN_CACHE_DIR=str(cache)) as second:
        with second.open(tmp_path / "book.ods") as book:
            book["E2"] = 5
            assert book["E3"] == at_five_years
            assert files_in(cache) == written
            book["B3"] = 110
            assert book["E3"] != at_five_years
            assert len(files_in(cache)) == 2
