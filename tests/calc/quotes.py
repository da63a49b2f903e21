"""A curve and a swaption matrix to calibrate to, and typing them into a workbook.

A curve maps years to a rate, and a matrix maps (expiry, tenor) to a normal volatility. Both hold
decimals.
"""

import csv
import math

BP = 1e-4
EXPIRIES, TENORS = (1, 2, 3, 5, 7, 10), (1, 2, 5, 7, 10)
CURVE, VOLATILITIES = "A1", "H1:M7"

MADE_UP_CURVE = {0.5: 0.043, 1: 0.041, 2: 0.039, 5: 0.04, 10: 0.044, 20: 0.049, 30: 0.048}
MADE_UP_VOLATILITIES = {
    (expiry, tenor): (106 - 1.1 * expiry - 0.9 * tenor + math.sin(expiry * tenor)) * BP
    for expiry in EXPIRIES for tenor in TENORS}


def _row_by_label(path):
    with open(path, newline="", encoding="utf-8") as file:
        return {next(iter(row.values())): row for row in csv.DictReader(file)}


def quotes_of_2025(shared):
    """The Treasury's par yields and the swaption volatilities of June 18, 2025."""
    folder = shared / "data" / "market"
    day = _row_by_label(folder / "daily-treasury-rates-2025.csv")["06/18/2025"]
    headings = {0.5: "6 Mo", **{years: f"{years} Yr" for years in (1, 2, 3, 5, 7, 10, 20, 30)}}
    matrix = _row_by_label(folder / "swaption-normal-vols-2025-06-18.csv")
    return ({years: float(day[heading]) / 100 for years, heading in headings.items()},
            {(expiry, tenor): float(matrix[f"{expiry}Yr"][f"{tenor}Y"]) * BP
             for expiry in EXPIRIES for tenor in TENORS})


def type_curve(book, rates, quote_type="par"):
    area = f"E1:F{len(rates)}"
    book[area] = list(rates.items())
    book[CURVE] = f'=MBS.CURVE({area};"type";"{quote_type}";"units";"fraction")'


def type_volatilities(book, matrix):
    book[VOLATILITIES] = [("expiry", *TENORS)] + [
        (expiry, *(matrix[expiry, tenor] / BP for tenor in TENORS)) for expiry in EXPIRIES]
