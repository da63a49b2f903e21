"""An open workbook: type into it, read it and save it."""

from dataclasses import dataclass
from pathlib import Path

from com.sun.star.beans import PropertyValue
from com.sun.star.table.CellContentType import VALUE

FILTERS = {".ods": "calc8", ".xlsx": "Calc MS Excel 2007 XML"}
SCRATCH_COLUMN = 26  # `evaluate` and `rows` work from AA rightward; A to Z are the caller's


@dataclass(frozen=True)
class CellError:
    """What an error cell reads as. It equals no number, so a comparison shows the reason."""

    code: int
    why: str


class Workbook:
    """`book["A1"]` is a cell of the first sheet. Leaving a `with` block closes the workbook."""

    def __init__(self, document):
        self.document = document
        self.sheet = document.Sheets.getByIndex(0)

    def cell(self, address):
        """The cell or range at an address such as "B2", "A1:B5" or "Inputs.A1"."""
        sheet_name, _, address = address.rpartition(".")
        sheet = self.document.Sheets.getByName(sheet_name) if sheet_name else self.sheet
        return sheet.getCellRangeByName(address)

    def add_sheet(self, name):
        self.document.Sheets.insertNewByName(name, self.document.Sheets.Count)
        return self.document.Sheets.getByName(name)

    def __setitem__(self, address, content):
        """Types a number, a text or a formula into a cell, or rows of values into a range."""
        if isinstance(content, str):
            self.cell(address).setFormula(content)
        elif isinstance(content, (list, tuple)):
            self.cell(address).setDataArray(tuple(map(tuple, content)))
        else:
            self.cell(address).setValue(content)

    def __getitem__(self, address):
        return self._read(self.cell(address))

    def _read(self, cell):
        if cell.getError():
            return CellError(cell.getError(), self._why(cell))
        return cell.getValue() if cell.CellContentType == VALUE else cell.getString()

    def _why(self, cell):
        asking = self.sheet.getCellByPosition(SCRATCH_COLUMN, 1)
        asking.setFormula(f"=MBS.WHY({cell.AbsoluteName})")
        return asking.getString()

    def evaluate(self, formula):
        """The result of a formula, given without its equals sign."""
        cell = self.sheet.getCellByPosition(SCRATCH_COLUMN, 0)
        cell.setFormula(f"={formula}")
        return self._read(cell)

    def rows(self, formula):
        """The whole result of a formula that returns a table, entered as an array formula."""
        height = self.evaluate(f"ROWS({formula})")
        width = self.evaluate(f"COLUMNS({formula})")
        assert not isinstance(self.evaluate(formula), CellError), self.evaluate(formula)
        area = self.sheet.getCellRangeByPosition(
            SCRATCH_COLUMN + 1, 0, SCRATCH_COLUMN + int(width), int(height) - 1)
        area.setArrayFormula(f"={formula}")
        rows = area.getDataArray()
        area.setArrayFormula("")
        return rows

    def columns(self, formula):
        """A table's columns, by heading."""
        return {column[0]: column[1:] for column in zip(*self.rows(formula))}

    def report(self, formula):
        """A two-column report's values, by name."""
        return dict(self.rows(formula)[1:])

    def save(self, path):
        """Saves in the format that the file's extension names, as Save As does."""
        path = Path(path)
        format_name = PropertyValue(Name="FilterName", Value=FILTERS[path.suffix])
        self.document.storeAsURL(path.as_uri(), (format_name,))

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.document.close(True)
