import pytest

from ics209_tui.terminal import pacing

SECTION = b"x" * 800


class Clock:
    now = 1000.0

    def monotonic(self):
        return self.now


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(pacing, "time", Clock())
    return pacing.time


def frames_sent(pacer, clock, keys, gap, is_large=True):
    sent = 0
    for _ in range(keys):
        clock.now += gap
        pacer.typed()
        if not pacer.wait(is_large):
            pacer.sending(SECTION if is_large else b"x")
            sent += 1
    return sent


def test_a_terminal_that_answers_is_never_more_than_two_frames_behind(clock):
    pacer = pacing.Pacer()
    pacer.answered()
    assert frames_sent(pacer, clock, 10, 0.5) == 2
    pacer.answered()
    assert frames_sent(pacer, clock, 10, 0.1) == 1


def test_a_lost_question_does_not_freeze_the_screen(clock):
    pacer = pacing.Pacer()
    pacer.answered()
    frames_sent(pacer, clock, 5, 0.1)
    clock.now += pacer.wait(True)
    assert pacer.wait(True) == 0


def test_with_no_answers_only_hurried_large_frames_are_skipped(clock):
    pacer = pacing.Pacer()
    assert frames_sent(pacer, clock, 60, 0.05) <= 5
    assert frames_sent(pacer, clock, 60, 0.05, is_large=False) == frames_sent(pacer, clock, 60, 0.2) == 60
