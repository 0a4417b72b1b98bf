"""Excel workbooks (.xlsx): a sheet becomes CSV text, with a line for each of its rows."""

from __future__ import annotations

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..._support.limits import require_memory
from ..._support.mistakes import warn, wrong_value
from . import _members, _sheet_xml, _sizes
from ._archive import Archive
from .errors import fault, shown

_MAX_ROWS = 2**20  # Excel's own limit
_SAMPLE_ROWS = 30
_WAY_OUT = "save the sheet as CSV"
_RECALCULATE = (
    "recalculate the workbook in a spreadsheet program (in LibreOffice: Data, Calculate, "
    "Recalculate Hard) and save it again"
)
# Cells and strings are streamed. Of each other element, openpyxl keeps a large object.
_STREAMED = re.compile(r"xl/(?:worksheets/[^/]*|sharedStrings\.xml)")
_MEMORY_PER_STREAMED_ELEMENT = 250
_MEMORY_PER_ELEMENT = 2500
# So many formulas could be links, on a sheet that has nothing else.
_FEWEST_FORMULAS_OF_LINKS = 4
_ERROR_VALUES = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}


def is_workbook(archive: Archive) -> bool:
    """Whether a zip archive is a workbook."""
    return {"[Content_Types].xml", "xl/workbook.xml"} <= archive.members.keys()


def sheet_text(archive: Archive, wanted: _members.Wanted) -> tuple[str, bytes]:
    """The name and the text of the sheet that holds what is wanted."""
    import openpyxl

    file, checked = archive.file, _checked_copy(archive)
    with warnings.catch_warnings():
        # They are about styles and extensions that saving would lose, and nothing is saved.
        warnings.filterwarnings("ignore", module="openpyxl")
        with _damage_reported(file):
            book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
            sheets = {str(sheet.title): sheet for sheet in book.worksheets}
            if len(book.sheetnames) < len(
                re.findall(rb"<sheet\s", archive.read("xl/workbook.xml"))
            ):
                raise wrong_value("a sheet is missing")  # openpyxl passes over it in silence
        starts = {
            name: "\n".join(
                ",".join(cells)
                for _, cells in itertools.islice(_rows(archive, sheet), _SAMPLE_ROWS)
            ).encode(errors="replace")[: _members.SAMPLE_BYTES]
            for name, sheet in sheets.items()
        }
        about = archive.read("xl/workbook.xml")
        formulas = {
            name: _sheet_xml.formulas(_xml(archive, sheet), about) for name, sheet in sheets.items()
        }
        for name, (count, _) in formulas.items():
            if not starts[name] and count >= (
                _FEWEST_FORMULAS_OF_LINKS if any(starts.values()) else 1
            ):
                raise _uncalculated(file, name)
        name = _members.choose(
            file, starts, wanted, "sheet", "save the one to read as CSV, or in its own workbook"
        )
        if formulas[name].uncalculated:
            raise _uncalculated(file, name)
        # LibreOffice saves XlsxWriter's zeros again, but drops its request for a calculation.
        if formulas[name].give_only_zeros:
            warn(
                f"{file}: every formula on the sheet {shown(name)} has the result 0; if that is "
                f"wrong, {_RECALCULATE}"
            )
        merged = _sheet_xml.merged_down(_xml(archive, sheets[name]))
        return name, _csv(archive, _rows(archive, sheets[name], merged))


def _xml(archive: Archive, sheet: Any) -> bytes:
    return archive.read(sheet._worksheet_path)


def _uncalculated(file: str, sheet: str) -> ValueError:
    return fault(
        file,
        f"the sheet {shown(sheet)} has formulas without their results, since they were not "
        f"calculated; {_RECALCULATE}",
    )


def _checked_copy(archive: Archive) -> io.BytesIO:
    """The archive without compression, since openpyxl expands its parts without any bound."""
    file = archive.file
    size = sum(member.file_size for member in archive.members.values())
    _sizes.check_expansion(file, size, archive.size, _WAY_OUT)
    copy, memory = io.BytesIO(), size
    with zipfile.ZipFile(copy, "w") as stored:
        for name in filter(None, archive.members):
            part = archive.read(name)
            if b"<!ENTITY" in part.replace(b"\0", b""):
                raise fault(file, f"an XML entity could expand without limit; {_WAY_OUT}")
            streamed = _STREAMED.fullmatch(name) or not part.lstrip().startswith(b"<")
            each = _MEMORY_PER_STREAMED_ELEMENT if streamed else _MEMORY_PER_ELEMENT
            memory += each * (part.count(b"<") - part.count(b"</"))
            stored.writestr(name, _sheet_xml.unescaped(part) if _STREAMED.fullmatch(name) else part)
    require_memory(memory, f"reading {file}")
    return copy


@contextmanager
def _damage_reported(file: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a malformed part
        reason = shown(str(error.__cause__ or error))
        raise fault(file, f"the workbook is damaged ({reason}); {_WAY_OUT}") from None


def _values(file: str, sheet: Any) -> Iterator[Sequence[object]]:
    with _damage_reported(file):
        # Some writers state a size of one cell, and openpyxl would stop there.
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > _MAX_ROWS:
                raise wrong_value(f"a row lies beyond row {_MAX_ROWS:,}")
            yield row


def _rows(
    archive: Archive, sheet: Any, merged: dict[int, list[tuple[int, int]]] | None = None
) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold anything, by number, as CSV fields up to the last that is filled.

    A cell that is `merged` with those below it gives them its value.
    """
    size, checked = 0, 0
    spanning: dict[int, tuple[object, int]] = {}
    for number, row in enumerate(_values(archive.file, sheet), 1):
        spanning = {column: own for column, own in spanning.items() if own[1] >= number}
        if spanning and any(value is not None for value in row):
            columns = range(max(len(row), max(spanning) + 1))
            own = [*row, *[None] * len(columns)]
            row = [spanning[at][0] if at in spanning else own[at] for at in columns]
        for column, last in (merged or {}).get(number, ()):
            if column < len(row):
                spanning[column] = row[column], last
        # A far column or one long string takes a few bytes in the file, however often it is used.
        size += len(row) + sum(len(value) for value in row if isinstance(value, str))
        if size > checked + _sizes.EXEMPT_BYTES:
            _sizes.check_expansion(archive.file, checked := size, archive.size, _WAY_OUT)
        cells = ["" if value is None else _field(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells
        elif not _ERROR_VALUES.isdisjoint(row):
            raise fault(
                archive.file,
                f"row {number} of the sheet {shown(sheet.title)} holds only errors such as #N/A; "
                "correct it or remove it",
            )


def _field(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    if isinstance(value, int | float):
        return repr(value)
    text = re.sub(r"[\r\n]+", " ", str(value)).replace(_sheet_xml.GUARD, "").strip()
    # An error is a missing value: as a name, it would make one node of many.
    return "" if not text or text in _ERROR_VALUES else '"' + text.replace('"', '""') + '"'


def _csv(archive: Archive, rows: Iterator[tuple[int, list[str]]]) -> bytes:
    """The rows as Excel would save them, but without the empty columns on their left."""
    lines = {number: (",".join(cells), len(cells)) for number, cells in rows}
    margin = min(len(line) - len(line.lstrip(",")) for line, _ in lines.values())
    width = max(count for _, count in lines.values())
    _sizes.check_expansion(archive.file, width * len(lines), archive.size, _WAY_OUT)
    text = [""] * max(lines)
    for number, (line, count) in lines.items():
        line = line[margin:]
        if line.startswith(('"# ', '"% ')) or (count == margin + 1 and line[1:2] in ("#", "%")):
            text[number - 1] = line.replace('"', "")  # a comment, from a text file opened in Excel
        else:
            text[number - 1] = line + "," * (width - count)
    return ("\n".join(text) + "\n").encode(errors="replace")
