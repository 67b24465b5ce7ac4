"""The resource table from a paste, a CSV file or a workbook.

Reading is a plain function of the cells and of the user's answers. It lists every choice that it made: what each
column and status means, and any rule for the rows. A choice in doubt is a question until it has an answer, and
meanwhile the likeliest is taken. So a screen shows the choices, and reads again with each answer.
"""

from .account import Group, ListChoice, ResourceList
from .applying import Outcome, merged, replaced
from .layout import AGENCY_TOPIC
from .reading import read_pasted, read_sheets
from .sheets import Sheet, sheet_of_text
from .unlisted import KEEP, OTHERS_TOPIC, keeps_other_agencies, settle_unlisted_cells
from .workbooks import is_workbook, sheets_of_workbook

__all__ = [
    "AGENCY_TOPIC",
    "KEEP",
    "OTHERS_TOPIC",
    "Group",
    "ListChoice",
    "Outcome",
    "ResourceList",
    "Sheet",
    "is_workbook",
    "keeps_other_agencies",
    "merged",
    "read_pasted",
    "read_sheets",
    "replaced",
    "settle_unlisted_cells",
    "sheet_of_text",
    "sheets_of_workbook",
]
