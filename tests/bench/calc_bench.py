"""What a cell costs in a real Calc once its answer is known."""

import sys
import tempfile
import time

from office import Office, Profile
from paper import OAS, PRICE, PRICING, type_paper_loan

CELLS = 10_000
TARGET = 50  # microseconds for the same OAS cell again


def microseconds_per_cell(book, formula):
    """The best of five hard recalculations of a column that repeats `formula`."""
    book.cell(f"H1:H{CELLS}").setFormulaArray([(f"={formula}",)] * CELLS)
    best = float("inf")
    for _ in range(5):
        start = time.perf_counter()
        book.document.calculateAll()
        best = min(best, time.perf_counter() - start)
    return best / CELLS * 1e6


def main():
    with tempfile.TemporaryDirectory() as folder:
        with Office(Profile(folder)) as office, office.new() as book:
            type_paper_loan(book)
            native = microseconds_per_cell(book, f"SQRT({PRICE})")
            lightest = microseconds_per_cell(book, "MBS.SMM(6%)")
            again = microseconds_per_cell(book, f"MBS.OAS({PRICING};{PRICE})")
            assert isinstance(book[OAS], float) and book[f"H{CELLS}"] == book[OAS]
    print(f"In Calc, per cell over {CELLS:,} cells")
    print(f"  SQRT, built in           {native:6.1f} µs")
    print(f"  MBS.SMM                  {lightest:6.1f} µs")
    print(f"  the same MBS.OAS again   {again:6.1f} µs (target: under {TARGET})")
    return 0 if again < TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
