"""A storm's reports go by email over links that fail, from programs that are killed, and some receipts are lost.

In the end each one is on file at the EOC once, or its sender sees that it is not known to have arrived.
"""

import os
from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest

from ics209_tui.desk.sending import outbox, status, usual
from ics209_tui.desk.sending.items import Stage
from ics209_tui.desk.sending.parcels import Attempt, State
from ics209_tui.desk.workspace import Opened
from ics209_tui.links.servers import MayHaveGone, SendFailed
from ics209_tui.store.recipients import Recipient
from tests.storm import story
from tests.storm.playing import Eoc, id_of, moment, report_of
from tests.storm.test_storm import check_totals
from tests.storm.truth import Truth
from tests.support.post_office import OURS, Killed, PostOffice, desk, fetch, parsed

USUAL_STORMS = 3
SEEDS = range(int(os.environ.get("ICS209_STORMS", USUAL_STORMS)))
EOC = "eoc@example.org"


def label_of(filing):
    return f"{filing.number}r{filing.revision}" if filing.revision else str(filing.number)


def subject_key(filing):
    return f"{id_of(filing.incident)}.{filing.number}.{filing.revision}"


class Weather:
    """All that goes wrong, by one seed. The counties share a dispatch centre, and so a data folder."""

    def __init__(self, chance, monkeypatch):
        self.chance = chance
        self.hour = 0
        self.is_calm = False
        self.troubles = Counter()
        self.office = PostOffice(monkeypatch)
        self.office.step = self._step
        self.taken = Counter()  # how often the mail system took each report
        self.arrived = set()
        self._steps_left = 0
        monkeypatch.setattr(os, "fsync", lambda _: None)
        monkeypatch.setattr(os, "replace", partial(self._after_a_step, os.replace))
        usual.save(self.county(), None, Recipient("EOC", "email", EOC, "brief", sensitive=True))

    def county(self):
        return desk(Path("data"), OURS, lambda: moment(self.hour))

    def eoc(self):
        return desk(Path("eoc"), EOC, lambda: moment(self.hour))

    def happens(self, trouble, odds):
        does = not self.is_calm and self.chance.random() < odds
        self.troubles[trouble] += does
        return does

    def _step(self, *_):
        self._steps_left -= 1
        if self._steps_left == 0:
            self.troubles["killed"] += 1
            raise Killed

    def _after_a_step(self, real, *given):
        self._step()
        return real(*given)

    def run(self, program):
        """It may be killed at any change to a file, or at any stage of its talk with the server."""
        self.office.is_down = self.happens("link down", 0.3)
        self.office.error = None
        if self.happens("refused or unsure", 0.1):
            self.office.error = self.chance.choice([SendFailed("451 Later"), MayHaveGone("It may have gone.")])
        self._steps_left = self.chance.randint(1, 9) if self.happens("may be killed", 0.3) else 0
        with suppress(Killed):
            list(program())
        self._steps_left = 0

    def submit(self, filing):
        workspace = self.county()
        incident = workspace.library.incident(id_of(filing.incident))
        incident.file(report_of(filing))
        opened = Opened.of(incident.own_copy(filing.number), incident)
        messages = [one.ready for one in usual.plan(workspace, opened) if not one.already]
        self.run(lambda: outbox.send(workspace, messages, Attempt(), queue=True, once=True))

    def pass_an_hour(self):
        self.run(lambda: outbox.send_waiting(self.county(), Attempt(), only_due=True))
        mails = []
        for data in self.office.collect(EOC):
            reference = parsed(data).get_content().split()[1]
            self.taken[reference] += 1
            if not self.happens("report lost", 0.1):
                self.arrived.add(reference)
                mails += [data] * (1 + self.happens("report doubled", 0.1))
        self.office.is_down = self.happens("link down", 0.3)
        fetch(self.eoc(), mails)
        self.run(lambda: outbox.send_waiting(self.eoc(), Attempt()))
        fetch(self.county(), [data for data in self.office.collect(OURS) if not self.happens("receipt lost", 0.2)])

    def delivery_of(self, filing):
        workspace = self.county()
        found = status.deliveries_of(workspace, workspace.library.incident(id_of(filing.incident)), label_of(filing))
        return found[0] if found else status.Delivery(EOC)

    def copies_at_the_eoc(self, filing):
        copies = self.eoc().library.incident(id_of(filing.incident)).copies_of(filing.number)
        return sum(filed.revision == filing.revision for filed in copies)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_report_is_received_once_or_shown_to_its_sender_as_not_received(seed, monkeypatch):
    storm = story.invent(seed)
    weather = Weather(storm.chance, monkeypatch)
    filings = sorted((one for one in storm.filings if one.filed >= 0), key=lambda filing: filing.filed)
    for filing in filings:
        weather.hour = filing.filed
        weather.submit(filing)
        weather.pass_an_hour()
    weather.is_calm = True
    weather.hour += 2
    weather.pass_an_hour()
    weather.hour += 2

    assert set(weather.taken.values()) == {1}
    assert not [item for item in status.current_items(weather.county()) if item.stage in (Stage.WAITING, Stage.SENDING)]
    states = Counter()
    for filing in filings:
        delivery = weather.delivery_of(filing)
        has_arrived = subject_key(filing) in weather.arrived
        assert weather.copies_at_the_eoc(filing) == has_arrived
        assert has_arrived or delivery.state is not State.RECEIVED
        if weather.taken[subject_key(filing)]:
            assert delivery.state in (State.SENT, State.RECEIVED) or delivery.may_have_gone
        else:
            assert delivery.state is State.NOT_SENT or delivery.may_have_gone
        states[delivery.state] += 1
    if seed < USUAL_STORMS:  # which must meet every trouble. A further one may be spared some.
        assert states[State.RECEIVED] and states[State.SENT]
        assert all(weather.troubles[trouble] for trouble in ("killed", "link down", "receipt lost"))

    truth = Truth()
    truth.arrived = [
        story.Message(one, story.WHOLE, one.filed) for one in filings if subject_key(one) in weather.arrived
    ]
    eoc = Eoc(Path("eoc"))
    eoc.hour = weather.hour
    check_totals(eoc.issue(), truth.totals(weather.hour, with_sensitive=True))
