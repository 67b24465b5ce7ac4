"""An invented storm of three days, for the morning report."""

import io

import pypdf

from tests.support.incidents import file, report

FIRST_MORNING = "2026-04-01 07:00 EDT"
SECOND_MORNING = "2026-04-02 07:00 EDT"
THIRD_MORNING = "2026-04-03 07:00 EDT"


def text_of(data):
    """Of a roll-up in any format."""
    if not data.startswith(b"%PDF"):
        return data.decode()
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(data)).pages)


def people(**counts):
    """`missing=(3, 1)` is 3 to date and 1 now."""
    fields = {}
    for row, count in counts.items():
        to_date, *now = count if isinstance(count, tuple) else (count,)
        fields[f"public.{row}.to_date"] = str(to_date)
        fields |= {f"public.{row}.now": str(number) for number in now}
    return fields


def daily(name, day, fields, **more):
    """The report for 0600 on the first, second or third morning."""
    return report(name, {"location.state": "IN", **fields}, ends=24 * (day - 3), length=24, **more)


def storm(workspace):
    """A tornado that ends, a flood that goes on, and a fire that starts on the last day."""
    tornado = {"location.county": "Brown", "structures.residences.destroyed": "35"}
    file(
        workspace,
        daily("Oak Tornado", 1, tornado | people(fatalities=2, injured=11), people=80),
        daily("Oak Tornado", 2, tornado | people(fatalities=3, injured=14) | {"incident.version": "final"}, people=12),
    )
    flood = {"location.county": "Jackson", "incident.size": "2 sq mi"}
    needs = {"needs.h12": "2 swift-water teams", "needs.h24": "5,000 sandbags"}
    file(
        workspace,
        daily("Elm Flood", 1, flood | people(fatalities=0, missing=(3, 3), evacuated=(120, 120)), people=40),
        daily("Elm Flood", 2, flood | people(fatalities=1, missing=(3, 2), evacuated=(420, 420)), people=95),
        daily("Elm Flood", 3, flood | needs | people(fatalities=2, missing=(3, 1), evacuated=(420, 66)), people=105),
    )
    fire = {"incident.size": "1600 acres", "incident.percent_contained": "5", "needs.h24": "2 Type 1 crews"}
    file(workspace, daily("Cañon Fire", 3, fire | people(injured=2), resources={"Type 3 Engine": "4/16"}))
