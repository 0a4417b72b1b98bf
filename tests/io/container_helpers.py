"""Zip archives and workbooks as bytes, for the tests of their readers."""

import io
import zipfile

import openpyxl

SHEET = "xl/worksheets/sheet1.xml"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    """An archive of these names and contents, the same whenever it is made."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(**sheets):
    """A workbook with these names and rows."""
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def with_sheet(rows, before="", parts=None):
    """A workbook whose sheet has these rows of XML, as no library would write them."""
    xml = (
        '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f"{before}<sheetData>{rows}</sheetData></worksheet>"
    )
    return zipped(unzipped(workbook(links=[])) | {SHEET: xml} | (parts or {}))


def xml_row(*numbers):
    return "<row>" + "".join(f"<c><v>{number}</v></c>" for number in numbers) + "</row>"
