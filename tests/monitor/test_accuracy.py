"""Floors on the bundled samples, from simulated radio to log. Their voices are synthetic, and in the training data."""

import pytest

from contests import load_contest
from dsp import Over, ReceiverOptions, open_source
from monitor.logbook import Logbook
from monitor.session import Session
from monitor.speech.engines import open_engines
from recordings import load_sample, sample_ids
from recordings.grade import grade_contacts


def drafted(contest_id):
    sample, contest = load_sample(contest_id), load_contest(contest_id)
    engines = open_engines("vosk", None, contest, None, print)
    with (
        open_source(sample.source(), ReceiverOptions(channels_hz=(sample.script.frequency_hz,))) as receiver,
        Logbook.create(None, contest, receiver.started_at) as logbook,
        Session(logbook, engines, "replay", drafts_as_they_come=False) as session,
    ):
        for over in (event for event in receiver if isinstance(event, Over)):
            session.add_over(over)
        session.settle()
        return sample.script, session.view.state()


@pytest.mark.parametrize("contest_id", sample_ids())
def test_a_sample_is_copied_and_nothing_sure_is_wrong(contest_id):
    script, result = drafted(contest_id)
    grade = grade_contacts(script, result)
    assert grade.sure_but_wrong == ()
    assert len(grade.right) >= len(script.contacts) - 1
    assert len(grade.sure) >= len(script.contacts) / 2
