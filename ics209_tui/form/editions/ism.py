"""ISM 209, for an emergency operations center."""

from ..blocks import Help
from ..topics import Topic
from .fema import FEMA

ISM = FEMA.revised(
    name="ism",
    form="ISM 209",
    full_name="ISM 209",
    aliases=("ism209",),
    menu_letter="i",
    titles={Topic.COMMANDERS: "EOC Director & Agency"},
    labels={"incident.commanders": "EOC director, agency"},
    help={
        Topic.COMMANDERS: Help(
            hint="Who runs the EOC, e.g. A. Example - County",
            more="The director's full name and agency.",
            example="A. Example - County EMA",
        ),
    },
    approver="EOC Director",
)
