"""Taking an archive into this data folder, so that its incident can go on here. No file that is here is changed."""

from __future__ import annotations

import filecmp
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ...errors import Ics209Error
from ...form.findings import plural
from ...form.number_lists import name_numbers
from ...store.adopted import place_beside
from ...store.files import make_data_folder, make_folder, move_file, syncing_folders_once, write_atomic, writing
from ...store.incidents.incident import Incident
from ...store.incidents.library import Library
from ...store.incidents.names import DRAFT, FILED, SET_ASIDE
from ...store.locks import locked
from ...store.notes import NOTES
from ...store.sent_log import LOG
from . import container
from .container import DATA, Manifest, Reader
from .contents import Contents

_MOST_NAMED = 5


class Adopted(NamedTuple):
    incident: Incident
    name: str
    added: int  # how many files are new here
    notices: list[str]

    def __str__(self) -> str:
        incident = self.incident
        if not self.added:
            return f"{self.name} ({incident.id}) is here already, with all that the archive holds."
        reports = plural(len({filed.sequence for filed in incident.filed()}), "report")
        return f"Adopted {self.name} ({incident.id}): {reports}{' and a draft' if incident.has_draft() else ''}."


def adopt(library: Library, path: Path) -> Adopted:
    """Every file is checked before the first is written, so a refusal is quick and leaves nothing behind."""
    with container.opened(path) as archive:
        manifest = archive.manifest
        _check(archive)
        with writing(library.root), _staging_folder(library) as staging:
            _unpack(archive, staging)
            with locked(library.root):
                arrival = _Arrival(library, staging)
                arrival.refuse_rivals(manifest)
                arrival.refuse_to_hide_facts()
                joined = list(_joins_of_those_here(library, manifest))
                arrival.put_in_place()
                for part in manifest.parts:
                    library.joins.join(part, manifest.incident)
        notices = [*_about(archive), *arrival.notices, *joined]
    incident = library.incident(manifest.incident)
    row = next((row for row in library.index.fresh() if row.id == incident.id), None)
    if row and row.unsettled:
        notices.append("CLASH: two different reports have one number. Compare them in the history, and choose.")
    if row and row.damage:
        notices.append(f"DAMAGED: {row.damage}")
    return Adopted(incident, row.label if row else "the incident", arrival.added, notices)


@contextmanager
def _staging_folder(library: Library) -> Iterator[Path]:
    """Inside the data folder, so that a whole incident can be moved into place in one step."""
    make_data_folder(library.root)
    with tempfile.TemporaryDirectory(prefix=".adopting-", dir=library.root, ignore_cleanup_errors=True) as name:
        status = library.root.stat()
        if hasattr(os, "chown") and status.st_gid in os.getgroups():
            os.chown(name, -1, status.st_gid)
        os.chmod(name, status.st_mode & 0o2770)  # what is made in it is shared if the data folder is
        yield Path(name)


def _own_files(manifest: Manifest) -> list[str]:
    return [path for path in manifest.files if path.startswith(f"{DATA}/")]


def _check(archive: Reader) -> None:
    manifest = archive.manifest
    folders = tuple(f"{DATA}/{home}/" for home in (manifest.incident, *manifest.parts))
    own_files = _own_files(manifest)
    if not own_files:
        raise archive.damaged("it holds no report and no draft")
    for path in own_files:
        if not path.startswith(folders):
            raise archive.damaged(f"{path} is no file of this incident")
    for path in manifest.files:  # the readers' copies too: damage anywhere shows that the zip is not to be trusted
        archive.read(path)


def _unpack(archive: Reader, staging: Path) -> None:
    with syncing_folders_once():
        for path in _own_files(archive.manifest):
            target = staging / path.removeprefix(f"{DATA}/")
            make_folder(target.parent)
            write_atomic(target, archive.read(path), frozen=_is_filed(target.relative_to(staging)))


def _is_filed(relative: Path) -> bool:
    """Whether it is a filed report, or the text record of one."""
    is_beside_reports = len(relative.parts) == 2 and relative.suffix in (".toml", ".txt")
    return is_beside_reports and bool(FILED.fullmatch(f"{relative.stem}.toml"))


def _about(archive: Reader) -> list[str]:
    notices = list(archive.manifest.holds)
    if archive.manifest.is_withheld:
        notices.append("Sensitive and held facts were left out of this archive, so they are not here.")
    if unlisted := archive.unlisted:
        notices.append(f"Not adopted, since they were added after the archive was made: {_some_of(unlisted)}.")
    return notices


def _some_of(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def _joins_of_those_here(library: Library, manifest: Manifest) -> Iterator[str]:
    """A sentence for each incident that stands by itself here, and that the archive joins to its own."""
    whole = library.joins.whole_of(manifest.incident)
    for part in dict.fromkeys(map(library.joins.whole_of, manifest.parts)):
        if part != whole and library.folder(part).exists():
            yield f"Incident {part} is now part of {whole}, as in the archive. To undo that: ics209 join --undo {part}"


def _withheld_by_report(incident: Incident) -> dict[tuple[int, int], frozenset[int]]:
    """For each report and revision, the blocks that none of its copies tells."""
    withheld: dict[tuple[int, int], frozenset[int]] = {}
    for paper in Contents(incident).papers:
        if paper.report and (filed := paper.item.filed):
            which, blocks = (filed.sequence, filed.revision), frozenset(paper.report.withheld)
            withheld[which] = withheld.get(which, blocks) & blocks
    return withheld


class _Arrival:
    """The unpacked folders, on their way in among those that are here."""

    def __init__(self, library: Library, staging: Path) -> None:
        self._library = library
        self._staging = staging
        self._homes = sorted(folder.name for folder in staging.iterdir())
        self.added = 0
        self.notices: list[str] = []

    def _files_of(self, home: str) -> list[Path]:
        """From the staging folder. A report's TOML is what counts, so it comes after its text record."""
        files = [path.relative_to(self._staging) for path in (self._staging / home).rglob("*") if path.is_file()]
        return sorted(files, key=lambda path: (path.suffix == ".toml", path))

    def _target(self, relative: Path) -> Path:
        return self._library.folder(relative.parts[0]).joinpath(*relative.parts[1:])

    def _is_here(self, relative: Path, *others: Path) -> bool:
        """Whether the same bytes are at its own place, or at one of those."""
        places = [place for place in (self._target(relative), *others) if place.is_file()]
        return any(filecmp.cmp(self._staging / relative, place, shallow=False) for place in places)

    def refuse_rivals(self, manifest: Manifest) -> None:
        """Two different files cannot both be one team's report 3, and neither may be lost."""
        if manifest.parts and self._library.joins.damage:
            raise Ics209Error(self._library.joins.damage)
        rivals = []
        for home in self._homes:
            for relative in self._files_of(home):
                target = self._target(relative)
                if not Path(os.path.realpath(target.parent)).is_relative_to(self._library.root):
                    raise Ics209Error(f"{target.parent} leads out of the data folder. Nothing was adopted.")
                is_report = _is_filed(relative) and relative.suffix == ".toml"
                is_ours = is_report and "-received-" not in relative.name
                if is_ours and os.path.lexists(target) and not self._is_here(relative):
                    rivals.append(relative.name)
        if rivals:
            raise Ics209Error(
                f"This incident is here already, with {plural(len(rivals), 'report')} unlike the archive's: "
                f"{_some_of(rivals)}. Nothing was adopted. To keep both, adopt it with another --data-dir."
            )

    def refuse_to_hide_facts(self) -> None:
        """A team's own report outranks a received copy, so one with blocks left out would take them from the totals."""
        for home in self._homes:
            folder = self._library.folder(home)
            here = _withheld_by_report(Incident(folder)) if folder.is_dir() else {}
            coming = _withheld_by_report(Incident(self._staging / home)) if here else {}
            if poorer := {which[0] for which in here.keys() & coming.keys() if coming[which] - here[which]}:
                raise Ics209Error(
                    f"This incident is here already, with blocks of {name_numbers(poorer, 'report')} that the archive "
                    "withholds. Nothing was adopted. Ask for the whole archive, or adopt this with another --data-dir."
                )

    def put_in_place(self) -> None:
        for home in self._homes:
            folder = self._library.folder(home)
            files = self._files_of(home)
            if not os.path.lexists(folder):
                make_folder(folder.parent)
                os.rename(self._staging / home, folder)
                self.added += len(files)
                continue
            with locked(folder):
                for relative in files:
                    self._add(relative, Incident(folder))

    def _add(self, relative: Path, incident: Incident) -> None:
        target = self._target(relative)
        if self._is_here(relative):
            return
        if _is_filed(relative) and self._has_copy(target):
            return
        if os.path.lexists(target):
            place = self._other_place(relative, incident)
            if place is None:
                return
            target = place
        make_folder(target.parent)
        move_file(self._staging / relative, target)
        self.added += 1

    def _has_copy(self, target: Path) -> bool:
        """A received copy is named for what it says, so one of its name differs only in when and how it came."""
        name = target.name.removeprefix(SET_ASIDE)
        return "-received-" in name and any(target.with_name(one).exists() for one in (name, SET_ASIDE + name))

    def _other_place(self, relative: Path, incident: Incident) -> Path | None:
        """For a file whose name is taken here by a different one. None if it has been kept so before."""
        target = self._target(relative)
        if relative.parts[1:] == (DRAFT,):
            if self._is_here(relative, *incident.discarded()):
                return None
            self.notices.append("The draft here stays. The archive's is among the discarded drafts, in the history.")
            return incident.discard_path()
        place = place_beside(target, (self._staging / relative).read_bytes())
        if os.path.lexists(place):
            return None
        if target.name not in (NOTES, LOG):  # those are read together with ours
            self.notices.append(f"{target.name} differs from the archive's, and stays in use. That is kept as {place}")
        return place
