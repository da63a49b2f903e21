"""What the load job's search adds to opening a large workbook that has no MBS formula."""

import tempfile
import time
from pathlib import Path

import uno
from com.sun.star.beans import NamedValue

from office import Office, Profile

ROWS = 50_000


def save_large_workbook(office, path):
    """Ten columns of numbers, one of formulas, and one with a formula in every tenth row."""
    with office.new() as book:
        book[f"A1:J{ROWS}"] = [range(row, row + 10) for row in range(ROWS)]
        book.cell(f"K1:L{ROWS}").setFormulaArray(
            [(f"=SUM(A{row}:J{row})", "" if row % 10 else f"=K{row}/2")
             for row in range(1, ROWS + 1)])
        book.save(path)


def seconds_to_search(office, book):
    environment = uno.Any("[]com.sun.star.beans.NamedValue", (NamedValue("Model", book.document),))
    job = office.service("org.paydown.LoadJob")
    start = time.perf_counter()
    job.execute((NamedValue("Environment", environment),))
    return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as folder, Office(Profile(folder)) as office:
        path = Path(folder) / "large.xlsx"
        save_large_workbook(office, path)
        start = time.perf_counter()
        with office.open(path) as book:
            opening = time.perf_counter() - start
            search = seconds_to_search(office, book)
    print(f"Opening {ROWS:,} rows by 12 columns without MBS formulas takes {opening:.2f} s,")
    print(f"  of which the load job's search is {search:.2f} s ({search / opening:.0%})")


if __name__ == "__main__":
    main()
