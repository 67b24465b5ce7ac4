"""Invented lists of resources, which all come to the same table, and workbooks made of them."""

import csv
import io
import zipfile
from functools import cache

import openpyxl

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


def sheet_xml(data):
    return zipfile.ZipFile(io.BytesIO(data)).read(SHEET)


@cache
def _parts():
    archive = zipfile.ZipFile(io.BytesIO(workbook(GRID)))
    return {name: archive.read(name) for name in archive.namelist()}


def with_sheet_xml(xml):
    """The workbook of GRID, with this in place of its sheet."""
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (_parts() | {SHEET: xml}).items():
            archive.writestr(name, content)
    return saved.getvalue()
