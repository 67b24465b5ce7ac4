"""A check-in list, such as an ICS 211: one row a resource, summed by agency and kind."""

from __future__ import annotations

import re

from ..errors import Ics209Error
from ..values.kinds import NOT_APPLICABLE, UNKNOWN
from ..values.numbers import COUNT
from .account import ADDITIONAL, ResourceList, name_column, quoted
from .header import LIST_ROLES, Table
from .kinds import grade_in, grade_of, is_known_kind, is_people_only, kind_key_of, spelled_out, without_grade
from .presence import Presence
from .rows import DITTO, LEAVE_OUT, TOTALS, added_cells, added_counts, compare_total, number_in, without_dash
from .sheets import Line
from .words import Role, heading_role, is_figure, may_name_totals, name_key_of, names_totals, words_of

_FOOTER = re.compile(r"([0-9]+ )?((prepared|approved|reviewed) by|signature|ics 211|page [0-9])")
_NO_PLACE = "blocks {agencies}-{additional_personnel} have no place for it"
_OFFERED = {"p": Role.PEOPLE, "q": Role.QUANTITY, "k": Role.KIND, "t": Role.TYPE, "s": Role.STATUS}


def _list_columns(table: Table, result: ResourceList) -> dict[Role, int]:
    """The column that has each role."""
    columns = {Role.AGENCY: table.agency_column}
    roles = [heading_role(heading) for heading in table.headings]
    unknown = []
    for column, (heading, role) in enumerate(zip(table.headings, roles, strict=True)):
        if role is Role.TOTAL and Role.PEOPLE not in roles and len(words_of(heading).split()) > 1:
            role = Role.QUANTITY if "resources" in words_of(heading) else Role.PEOPLE
        if column == table.agency_column:
            continue
        if not table.values(column):
            if heading:
                result.skip_column(column, heading, "it is empty")
        elif role in (Role.OTHER, Role.HOME) or (role is Role.RESOURCE and role in columns):
            result.skip_column(column, heading, result.edition.with_numbers(_NO_PLACE))
        elif role in (None, Role.NUMBER, Role.TOTAL) or role in columns:
            unknown.append(column)
        elif role:
            columns[role] = column
    for column in unknown:
        heading = table.headings[column]
        offered = {letter: f"Take it as {role.value}" for letter, role in _OFFERED.items() if role not in columns}
        answer = result.ask(
            f"column {column}",
            f"{name_column(column, heading)} starts with {quoted(table.values(column)[0])}. "
            "What it holds is not known.",
            {"l": LEAVE_OUT} | offered,
        )
        if answer == "l":
            result.skip_column(column, heading, "what it holds is not known")
        else:
            columns[_OFFERED[answer]] = column
    for role, column in columns.items():
        result.use_column(column, table.headings[column], result.describe(role))
    return columns


class CheckInList:
    def __init__(self, table: Table, result: ResourceList) -> None:
        self.table = table
        self.result = result
        self.columns = _list_columns(table, result)
        self.presence = Presence(table, self.columns.get(Role.STATUS), result)
        self.people_in_all = 0  # of the rows so far, here or not, to know a total that has no label
        self.people_in_part = 0  # since the last total
        self.terms: dict[tuple[str, str], list[str]] = {}
        self.first_rows: dict[tuple[str, str, str], int] = {}  # of each resource that has a name
        self.agency_above = ""
        self.kind_above = ""
        self.totals_line: Line | None = None  # while no resource has followed it

    def read(self) -> None:
        result = self.result
        result.shape = "a check-in list"
        if not any(role in self.columns for role in LIST_ROLES):
            raise Ics209Error("No row of the check-in list names a kind of resource.")
        for line in self.table.body:
            self._read_line(line)
        for (agency, kind), texts in self.terms.items():
            result.cells[agency, kind] = added_counts(texts) if kind == ADDITIONAL else added_cells(texts)
        if Role.PEOPLE not in self.columns:
            result.warnings.append("No column gives personnel, so the cells count resources only.")
        elif self.totals_line:
            compare_total(self.totals_line, self._at(self.totals_line, Role.PEOPLE), result)

    def _at(self, line: Line, role: Role) -> str:
        text = without_dash(line.at(self.columns.get(role)))
        return "" if COUNT.read(text).stored == NOT_APPLICABLE else text

    def _is_totals(self, line: Line) -> bool:
        agency, kind = self._at(line, Role.AGENCY), self._at(line, Role.KIND)
        if any(names_totals(label) for label in (line.filled[0], agency, kind) if label):
            return True
        if may_name_totals(kind) or re.search(r"\b(sub ?)?totals?$", words_of(agency)):  # "Engine total"
            return True
        describes_resource = any(self._at(line, role) for role in (Role.KIND, Role.TYPE, Role.CATEGORY))
        return not describes_resource and any(map(may_name_totals, line.filled))

    def _read_line(self, line: Line) -> None:
        result = self.result
        if self._is_totals(line):
            result.skip_row(line.number, TOTALS)
            self.agency_above, self.totals_line = "", line
            self.people_in_part = 0
            return
        if self.presence.takes_as_heading(line):
            return
        named = self._at(line, Role.AGENCY)
        named = "" if named.lower() in DITTO else named
        agency = named or self.agency_above
        self.agency_above = agency
        has_counts = any(is_figure(self._at(line, role)) for role in (Role.PEOPLE, Role.QUANTITY))
        is_described = any(self._at(line, role) for role in LIST_ROLES)
        is_sentence = len(line.filled) == 1 and (":" in line.filled[0] or len(line.filled[0].split()) > 5)
        is_footer = not has_counts and bool(_FOOTER.match(words_of(line.filled[0])))
        if is_sentence or is_footer or not (has_counts or is_described):
            result.skip_row(line.number, f"{quoted(line.filled[0])} is no resource")
            return
        people = number_in(self._at(line, Role.PEOPLE)) or 0
        if not is_described and not named and self._sums_rows_above(line, people):
            result.skip_row(line.number, TOTALS)
            self.people_in_part = 0
            return
        self.people_in_all += people
        self.people_in_part += people
        if not self._is_here(line):
            if kind := self._kind_written(line):  # so that a paste clears a cell whose resources have all left
                key = ADDITIONAL if is_people_only(kind) else kind_key_of(kind)
                self.terms.setdefault((name_key_of(agency), key), [])
            return
        if not agency:
            result.ask(f"no agency {line.number}", f"Row {line.number} names no agency.", {"l": LEAVE_OUT})
            result.skip_row(line.number, "it names no agency")
            return
        kind = self._kind_written(line) or self._kind_asked(line)
        if not kind:
            result.skip_row(line.number, "it names no kind of resource")
        elif not self._is_repeat(line, agency, kind) and (sound := self._with_sound_counts(line)):
            self._count(sound, agency, kind)
            remarks = [] if named else ["for the agency above"]
            if Role.STATUS in self.columns and not self._at(line, Role.STATUS):
                remarks.append("though it has no status")
            result.use_row(line.number, ", ".join(remarks))
            self.kind_above, self.totals_line = kind, None

    def _sums_rows_above(self, line: Line, people: int) -> bool:
        if not people or people not in (self.people_in_all, self.people_in_part):
            return False
        if line is self.table.body[-1] and len(self.table.body) > 2 and people == self.people_in_all:
            return True
        answer = self.result.ask(
            "subtotals",
            f"Row {line.number} names no resource, and its {people} is the sum of the personnel above. Is it a total?",
            {"t": "Leave such rows out as totals", "r": "No, they are resources"},
        )
        return answer == "t"

    def _is_here(self, line: Line) -> bool:
        away = self._at(line, Role.AWAY)
        if self._at(line, Role.STATUS) or words_of(away) in ("", "no", "n", "false"):
            return self.presence.is_counted(line)
        heading = self.table.headings[self.columns[Role.AWAY]]
        answer = self.result.ask(
            f"away {away}",
            f"Row {line.number} has {quoted(away)} under {quoted(heading)}. Is that resource at the incident?",
            {"n": "Leave it out, and others like it", "y": "Count it, and others like it"},
        )
        if answer == "n":
            self.result.skip_row(line.number, f"it has {quoted(away)} under {quoted(heading)}")
        return answer == "y"

    def _kind_written(self, line: Line) -> str:
        """The kind with its type, from whichever columns hold them. Empty if the row names none."""
        kind, written_type, category = (self._at(line, role) for role in (Role.KIND, Role.TYPE, Role.CATEGORY))
        kind = self.kind_above if kind.lower() in DITTO else spelled_out(kind)
        if is_people_only(category) or is_people_only(kind):
            return "Overhead"
        grade = grade_of(written_type)
        if written_type and not grade:
            other = spelled_out(written_type)
            if not kind or kind_key_of(kind) in kind_key_of(other) or words_of(kind) in ("equipment", "aircraft"):
                return other
            return kind if kind_key_of(other) in kind_key_of(kind) else f"{kind} ({other})"
        kind = kind or self._kind_elsewhere(line)
        if not kind or not grade or grade_in(kind).startswith(grade):
            return kind
        if grade_in(kind):
            answer = self.result.ask(
                f"type {kind} {grade}",
                f"Row {line.number} has the kind {quoted(kind)}, but the type {grade}.",
                {"k": f"Take it as {kind}", "t": f"Take it as type {grade}"},
            )
            if answer == "k":
                return kind
        return f"Type {grade} {without_grade(kind)}"

    def _kind_elsewhere(self, line: Line) -> str:
        """In a list with no Kind column, the category or the resource's name has to serve."""
        if Role.KIND in self.columns:
            return ""
        name, category = self._at(line, Role.RESOURCE), self._at(line, Role.CATEGORY)
        is_identifier = bool(re.search("[0-9]", without_grade(spelled_out(name))))
        if category and (is_identifier or not is_known_kind(name)):
            return spelled_out(category)
        if is_identifier or (name and not is_known_kind(name) and not is_people_only(name)):
            self.result.ask(
                "names as kinds",
                f"No column is headed Kind, and row {line.number} has only the name {quoted(name)}.",
                {"k": "Take such names as kinds of resource"},
            )
        return spelled_out(name)

    def _kind_asked(self, line: Line) -> str:
        """For a row that names no kind. Empty if it is to be left out."""
        choices = {"p": "Count its people as additional personnel", "l": LEAVE_OUT}
        grade = grade_of(self._at(line, Role.TYPE))
        above = f"Type {grade} {without_grade(self.kind_above)}" if grade else self.kind_above
        if self.kind_above:
            choices = {"a": f"Take it as {above}, like the row above"} | choices
        answer = self.result.ask(f"kind {line.number}", f"Row {line.number} names no kind of resource.", choices)
        return {"a": above, "p": "Overhead", "l": ""}[answer]

    def _is_repeat(self, line: Line, agency: str, kind: str) -> bool:
        name = self._at(line, Role.RESOURCE)
        if not re.search("[0-9]", without_grade(spelled_out(name))):
            return False
        first = self.first_rows.setdefault((name_key_of(agency), kind_key_of(kind), words_of(name)), line.number)
        if first == line.number:
            return False
        answer = self.result.ask(
            "repeats",
            f"Rows {first} and {line.number} both have {quoted(name)} of {quoted(agency)}.",
            {"o": "Count such a resource once", "e": "Count every row"},
        )
        if answer == "o":
            self.result.skip_row(line.number, f"it repeats row {first}")
        return answer == "o"

    def _with_sound_counts(self, line: Line) -> Line | None:
        """The row, with "unknown" for what is no count. None if it is to be left out."""
        cells = list(line.cells)
        for role in (Role.QUANTITY, Role.PEOPLE, Role.ADDITIONAL):
            text = self._at(line, role)
            if COUNT.read(text).error or (number_in(text) or 0) < 0:
                problem = f"has {quoted(text)} for {self.result.describe(role)}, which is no count"
                choices = {"u": "Count the row, with that number unknown", "l": "Leave the row out"}
                if self.result.ask(f"count {line.number} {role.name}", f"Row {line.number} {problem}.", choices) == "l":
                    self.result.skip_row(line.number, f"it {problem}")
                    return None
                self.result.warnings.append(f"Row {line.number} {problem}, and is taken as unknown.")
                cells[self.columns[role]] = UNKNOWN
        return line._replace(cells=cells)

    def _people(self, line: Line, quantity: int | None) -> int | None:
        """For the whole row, though its column may count them for each resource."""
        people = number_in(self._at(line, Role.PEOPLE))
        if not people or quantity is None or quantity < 2:
            return people
        heading = self.table.headings[self.columns[Role.PEOPLE]]
        if people >= quantity and not re.search(r"\b(size|each|per)\b", heading, re.I):
            return people
        answer = self.result.ask(
            "each",
            f"Row {line.number} has {quantity} resources, and {people} under {quoted(heading)}.",
            {"e": "Take that column as people for each resource", "a": "Take it as people for the whole row"},
        )
        return people * quantity if answer == "e" else people

    def _is_estimate(self, line: Line, role: Role) -> bool:
        count = COUNT.read(self._at(line, role)).value
        return bool(count and count.estimate)

    def _count(self, line: Line, agency_name: str, kind: str) -> None:
        result = self.result
        agency = result.agency(agency_name)
        quantity = number_in(self._at(line, Role.QUANTITY) or "1")
        people = self._people(line, quantity)
        if extra := self._at(line, Role.ADDITIONAL):
            self.terms.setdefault((agency, ADDITIONAL), []).append(COUNT.read(extra).stored)
        if is_people_only(kind):
            count = str(people) if people is not None else self._at(line, Role.PEOPLE) or self._at(line, Role.QUANTITY)
            if people is not None and self._is_estimate(line, Role.PEOPLE):
                count += " est."
            self.terms.setdefault((agency, ADDITIONAL), []).append(COUNT.read(count or "1").stored)
            return
        for role in (Role.QUANTITY, Role.PEOPLE):
            if self._is_estimate(line, role):
                estimate = quoted(self._at(line, role))
                result.warnings.append(f"Row {line.number} has the estimate {estimate}, which a cell shows as exact.")
        cell = "unknown" if quantity is None else str(quantity)
        if people is not None:
            cell = f"{cell}/{people}"
        elif Role.PEOPLE in self.columns:
            result.warnings.append(f"Row {line.number} gives no personnel, so its cell counts resources only.")
        self.terms.setdefault((agency, result.kind(kind)), []).append(cell)
