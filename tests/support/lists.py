"""Invented lists of resources, which all come to the same table, and workbooks made of them."""

import csv
import io
import zipfile
from functools import cache

import openpyxl

from ics209_tui import resource_lists
from ics209_tui.store.files import decode

SHEET = "xl/worksheets/sheet1.xml"
GRID = "Agency,ENG3,Dozer,Additional personnel,Total\nCañón FD,3/9,1/2,4,15\nState,,2/4,,4\n"
CHECK_IN = (
    "Resource,Agency,Kind,Personnel,Status\nE-1,Cañón FD,ENG3,3,Assigned\nE-2,cañón fd,Type 3 Engine,6,\n"
    "E-3,Cañón FD,ENG3,0,\nD-1,Cañón FD,DOZR,2,\nO-1,Cañón FD,Overhead,4,\nD-2,State,Dozer,2,\nD-3,State,Dozer,2,\n"
)
PAGE_4 = (
    "48. Agency or Organization:,,Type 3 Engine,Dozer,50. Additional Personnel,51. Total Personnel\n"
    "Cañón FD,# of resources,3,1,4,15\n,# of personnel,9,2,,\nState,# of resources,,2,,4\n,# of personnel,,4,,\n"
)
TABLE = {
    "kinds": ["Type 3 Engine", "Dozer"],
    "agencies": [
        {"name": "Cañón FD", "committed": {"Type 3 Engine": "3/9", "Dozer": "1/2"}, "additional_personnel": 4},
        {"name": "State", "committed": {"Dozer": "2/4"}},
    ],
}


def workbook(*texts, edit=lambda book: None):
    """A sheet for each CSV text, with numbers stored as numbers."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, text in enumerate(texts, 1):
        sheet = book.create_sheet(f"Day {number}")
        for row in csv.reader(io.StringIO(text)):
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    edit(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def sheets_of(source):
    """`source` is text, or the bytes of a file."""
    if isinstance(source, str):
        return [resource_lists.sheet_of_text(source)]
    if resource_lists.is_workbook(source):
        return resource_lists.sheets_of_workbook(source)
    return [resource_lists.sheet_of_text(decode(source))]


def zipped(parts):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def parts_of(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def sheet_xml(data):
    return parts_of(data)[SHEET]


@cache
def _parts():
    return parts_of(workbook(GRID))


def with_sheet_xml(xml):
    """The workbook of GRID, with this in place of its sheet."""
    return zipped(_parts() | {SHEET: xml})
