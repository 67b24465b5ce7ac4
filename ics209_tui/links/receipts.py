"""The lines that a receiver sends back: a receipt, a request for a whole report, and a request for parts.

    209 GOT ABCDEFGH.2.0 7K3M :CHECK      that report arrived, and passed its check
    209 NEED ABCDEFGH.1.0 :CHECK          send that report whole
    209 RESEND 4QX1 3,7-9                 send those parts again

Before its check, a receipt may have up to three tags, each a hash of one of the receiver's addresses. They tell whose
receipt it is where it comes with no sender. No line holds any of a report's words or figures.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from typing import NamedTuple

from ..form.identity import ALPHABET, digest
from ..form.number_lists import read_numbers
from ..form.report import Report
from ..reports.outgoing import prepare
from ..reports.wire.envelope import Outgoing, common_ground
from ..reports.wire.sheet import fingerprint
from ..values.patterns import compile_on_use

_CODE_LENGTH = 4
_MOST_TAGS = 3
_MOST_LINES = 500  # that are read in one text
_MOST_REPAIRED = 20  # lines in one text on which every repair is tried
_LONGEST_LINE = 300  # with room for what quoting, wrapping and a pager add
_LONGEST_LEAD = 80
_CODE = f"[{ALPHABET}]{{{_CODE_LENGTH}}}"
_REFERENCE = rf"[{ALPHABET}]{{8}}\.[0-9]{{1,9}}\.[0-9]{{1,9}}"
_GAP = r"(?:[\s>|]|=20|=\n|&nbsp;){1,12}"
_HEAD = compile_on_use(rf"(?<![0-9])209{_GAP}(GOT|NEED|RESEND)(?![A-Z])", re.I)
_NOT_OF_THE_LINE = compile_on_use(r"=20|=\n|&nbsp;|[\s>|]")
# These two are matched with the spaces taken out, since a terminal may have cut the line anywhere.
_GOT = compile_on_use(rf"209GOT({_REFERENCE})({_CODE})/?((?:{_CODE}){{0,{_MOST_TAGS}}}):({_CODE})")
_NEED = compile_on_use(rf"209NEED({_REFERENCE}):({_CODE})")
_RESEND = compile_on_use(
    rf"{_GAP}({_CODE}){_GAP}([0-9]{{1,4}}(?:(?:[-–]|, ?(?:\n[> ]*)?)[0-9]{{1,4}})*)(?![0-9A-Z])", re.I
)


class Receipt(NamedTuple):
    reference: str  # of the report, as ABCDEFGH.2.0
    code: str  # tells it from a draft, or another post's report, that has the same reference
    tags: tuple[str, ...] = ()  # of the receiver's addresses

    @property
    def line(self) -> str:
        words = f"209 GOT {self.reference} {self.code}"
        if self.tags:
            words += f"/{''.join(self.tags)}"
        return _with_check(words)

    def is_from(self, address: str) -> bool:
        return _tag(address) in self.tags


class WholeRequest(NamedTuple):
    reference: str

    @property
    def line(self) -> str:
        return _with_check(f"209 NEED {self.reference}")


class PartsRequest(NamedTuple):
    set: str
    numbers: frozenset[int]

    @property
    def line(self) -> str:
        from .parts import resend_line

        return resend_line(self.set, set(self.numbers))


Answer = Receipt | WholeRequest | PartsRequest


def _with_check(words: str) -> str:
    return f"{words} :{digest(words, _CODE_LENGTH)}"


def _tag(address: str) -> str:
    return digest(address.lower(), _CODE_LENGTH)


def code_of(outgoing: Outgoing) -> str:
    """The same at both ends, whatever the format, and whichever blocks were withheld.

    It leaves out the sensitive blocks, so that nobody who has the rest can find them by trying values.
    """
    header = outgoing.header
    public = common_ground(header, outgoing.report, outgoing.sheet)
    return digest(f"{header.reference} {header.draft} {fingerprint(public)}", _CODE_LENGTH)


def receipt_for(report: Report, addresses: Iterable[str] = ()) -> Receipt:
    """`addresses` are the receiver's own. Leave them out on a link that says who is calling."""
    outgoing = prepare(report)
    tags = tuple(dict.fromkeys(_tag(address) for address in addresses if address))
    return Receipt(outgoing.header.reference, code_of(outgoing), tags[:_MOST_TAGS])


def _verified(text: str) -> Receipt | WholeRequest | None:
    """The first line in the text, if its check is right."""
    head = _HEAD.search(text)
    squeezed = _NOT_OF_THE_LINE.sub("", text[head.start() :]).upper() if head else ""
    if need := _NEED.match(squeezed):
        request = WholeRequest(need[1])
        return request if request.line.endswith(need[2]) else None
    if got := _GOT.match(squeezed):
        receipt = Receipt(got[1], got[2], tuple(re.findall(_CODE, got[3])))
        return receipt if receipt.line.endswith(got[4]) else None
    return None


def _repaired(text: str) -> Receipt | WholeRequest | None:
    from ..reports.wire.repairs import STEPS_FOR_PARTS, repairs

    return next(filter(None, map(_verified, repairs(text, STEPS_FOR_PARTS))), None)


def find_answers(received: str) -> list[Answer]:
    """Each receipt and request in a text, once and in order. One that fails its check is passed over."""
    found: list[Answer | None] = []
    repairs_left = _MOST_REPAIRED
    earliest = 0
    for head in itertools.islice(_HEAD.finditer(received), _MOST_LINES):
        lead = received[max(earliest, head.start() - _LONGEST_LEAD) : head.start()].rpartition("\n")[2]
        text = lead + received[head.start() : head.start() + _LONGEST_LINE]
        earliest = head.end()
        if head[1].upper() == "RESEND":
            if asked := _RESEND.match(received, head.end()):
                numbers = read_numbers(asked[2].replace("–", "-")) - {0}
                found.append(PartsRequest(asked[1].upper(), numbers) if numbers else None)
        elif answer := _verified(text):
            found.append(answer)
        elif repairs_left:
            repairs_left -= 1
            found.append(_repaired(text))
    return list(dict.fromkeys(answer for answer in found if answer is not None))


def may_hold_answer(text: str) -> bool:
    """Does anything in it start as a receipt or a request does? It may yet be damaged."""
    return _HEAD.search(text) is not None
