"""The resource table from a paste, a CSV file or a workbook.

Reading is a plain function of the cells and of the answers given so far. It takes the first choice of any question
that has no answer, and lists that question. So a screen asks, and reads again, until none is left.
"""

from .account import Question, ResourceList
from .applying import Outcome, merged, replaced
from .reading import read_pasted, read_sheets
from .sheets import Sheet, sheet_of_text
from .workbooks import is_workbook, sheets_of_workbook

__all__ = [
    "Outcome",
    "Question",
    "ResourceList",
    "Sheet",
    "is_workbook",
    "merged",
    "read_pasted",
    "read_sheets",
    "replaced",
    "sheet_of_text",
    "sheets_of_workbook",
]
