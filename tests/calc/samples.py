"""Reading and changing the sample workbooks through their named ranges."""

import re

from com.sun.star.sheet.FormulaResult import ERROR

from office import PROJECT

FOLDER = PROJECT / "sample-workbooks"


def named(book, name):
    return book.document.NamedRanges.getByName(name).ReferredCells


def column(book, name):
    return [row[0] for row in named(book, name).DataArray]


def value(book, name):
    (only,) = column(book, name)
    return only


def change(book, name, content):
    named(book, name).setDataArray(((content,),))


def formula_areas(book, result):
    """The blocks of formula cells, on every sheet, whose results are of one kind."""
    return [area for sheet in book.document.Sheets for area in sheet.queryFormulaCells(result)]


def errors(book):
    corners = [area.getCellByPosition(0, 0) for area in formula_areas(book, ERROR)]
    return {cell.AbsoluteName: book.evaluate(f"MBS.WHY({cell.AbsoluteName})") for cell in corners}


def is_falling(numbers):
    return all(earlier > later for earlier, later in zip(numbers, numbers[1:]))


def movement(book, name, content, result):
    """How far a result moves when an input is changed."""
    before = value(book, result)
    change(book, name, content)
    return value(book, result) - before


def errors_by_choice(book, name):
    """Tries each choice of a drop-down list, and returns the errors of those that have any."""
    choices = re.findall(r'"([^"]+)"', named(book, name).Validation.Formula1)
    assert len(choices) > 1
    found = {}
    for choice in choices:
        change(book, name, choice)
        found[choice] = errors(book)
    return {choice: cells for choice, cells in found.items() if cells}
