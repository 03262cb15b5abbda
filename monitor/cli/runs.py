"""What each session command does, once its flags are read."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import dsp
from contests import load_contest
from dsp import Receiver, ReceiverOptions
from monitor.cli import opening
from monitor.cli import options as opt
from monitor.cli.entrant import EntrantFlags, remember_changes
from monitor.cli.links import Links
from monitor.cli.terminal import tell
from monitor.cli.watch import PageFlags, Watch
from monitor.errors import MonitorError
from monitor.handsfree.cues import Cues, Sounder
from monitor.handsfree.microphone import Microphone, MicrophoneFeed
from monitor.logbook import Logbook, Station, file
from monitor.session import Session
from monitor.session.feeds import Feed, LiveFeed, ReplayFeed
from monitor.speech.engines import open_engines


@dataclass(frozen=True, kw_only=True)
class SessionFlags:
    contest: opt.ContestOption = None
    entrant: EntrantFlags
    roster: opt.RosterFile = None
    logbook: opt.LogbookFile = None
    engine: opt.EngineOption = opt.Engine.AUTO
    model: opt.Model = None


@dataclass(frozen=True)
class HandsFreeFlags:
    mic: opt.Mic = False
    mic_device: opt.MicDevice = None
    no_cues: opt.NoCues = False

    @property
    def uses_microphone(self) -> bool:
        return self.mic or self.mic_device is not None


def demo(contest_id: str, logbook_path: Path | None, speed: float, page: PageFlags, stay: bool) -> None:
    import recordings

    if contest_id not in recordings.sample_ids():
        raise MonitorError(f"There is no recording of {contest_id}. Choose from: {', '.join(recordings.sample_ids())}.")
    if logbook_path:
        file.require_vacant(logbook_path)
    contest, sample = load_contest(contest_id), recordings.load_sample(contest_id)
    tell(f"{contest.name}. {recordings.LABEL}")
    engines = open_engines("vosk", "bundled", contest, {}, tell)

    def tune_in() -> Receiver:
        return dsp.open_source(sample.source(), ReceiverOptions(channels_hz=(sample.script.frequency_hz,)))

    with (
        tune_in() as receiver,
        opening.new_logbook(logbook_path, contest, receiver.started_at, Station()) as logbook,
        Session(logbook, engines, "replay") as session,
    ):
        _play(session, receiver, tune_in, speed, Watch(session, page), stay)


def replay(
    flags: SessionFlags,
    links: Links,
    path: Path,
    radio: ReceiverOptions,
    speed: float,
    page: PageFlags | None,
    as_json: bool,
) -> None:
    if file.is_logbook(path):
        raise MonitorError(f"{path} is a logbook, not a recording. See it with `hamscribe open`.")
    if flags.logbook:
        file.require_vacant(flags.logbook)
    contest = opening.contest_of(flags.contest)
    station = flags.entrant.for_new_session(contest, remembered=page is not None and not as_json)
    roster = opening.roster_of(flags.roster, contest)
    tune_in = partial(dsp.open_file, path, replace(radio, default_hz=contest.frequency_hz))
    with ExitStack() as stack:
        receiver = stack.enter_context(tune_in())
        engines = open_engines(flags.engine, flags.model, contest, roster, tell)
        logbook = stack.enter_context(opening.new_logbook(flags.logbook, contest, receiver.started_at, station))
        logbook.keep_roster(roster)
        watched = page is not None or not as_json
        session = stack.enter_context(Session(logbook, engines, "replay", drafts_as_they_come=watched))
        remember_changes(session)
        stack.enter_context(links.attached(session))
        if page and not flags.logbook:
            session.notices.post("unsaved", "Nothing is kept when this replay is closed. To keep it, use --logbook.")
        _play(session, receiver, tune_in, speed, Watch(session, page, as_json), stay=page is not None)


def listen(
    flags: SessionFlags,
    links: Links,
    sources: Sequence[str],
    radio: ReceiverOptions,
    hands_free: HandsFreeFlags,
    page: PageFlags,
) -> None:
    with ExitStack() as stack:
        earlier = None
        if flags.logbook and not file.is_vacant(flags.logbook):
            earlier = stack.enter_context(Logbook.open(flags.logbook))
        contest = opening.contest_of(flags.contest, earlier)
        station = earlier.opened.station if earlier else flags.entrant.for_new_session(contest, remembered=True)
        roster = opening.roster_of(flags.roster, contest, earlier)
        engines = open_engines(flags.engine, flags.model, contest, roster, tell)

        started_at = opening.clock_start(earlier) if earlier else datetime.now(UTC)
        radio = replace(radio, default_hz=contest.frequency_hz, session_start=started_at)
        receiver = stack.enter_context(dsp.open_live(sources, radio)) if sources else None
        speech = None
        if hands_free.uses_microphone:
            speech = stack.enter_context(dsp.open_microphone(hands_free.mic_device, started_at))

        path = flags.logbook or opening.new_logbook_path(contest)
        logbook = earlier or stack.enter_context(opening.new_logbook(path, contest, started_at, station))
        logbook.keep_roster(roster)
        session = stack.enter_context(Session(logbook, engines))
        flags.entrant.carry_on(session)
        remember_changes(session)
        stack.enter_context(links.attached(session))
        watch = stack.enter_context(Watch(session, page))
        watch.say(f"{'Carrying on' if earlier else 'Logging to'} {path}. Press Ctrl-C to stop.")

        sounder = stack.enter_context(closing(Sounder(partial(session.notices.post, "cues"), not hands_free.no_cues)))
        watch.followers.append(Cues(session, sounder.play).follow)
        feeds: list[Feed] = []
        if receiver:
            receiver.wants_spectrum = True
            feeds.append(LiveFeed(session, receiver))
        if speech:
            feeds.append(MicrophoneFeed(session, speech, Microphone(session, engines.first, sounder.play)))
        with ExitStack() as running:
            watch.until_ended([running.enter_context(feed) for feed in feeds])
        watch.conclude()
        watch.say(f"To check and export the log: hamscribe open {opening.quoted(path)}")


def review(path: Path, links: Links, page: PageFlags) -> None:
    with Logbook.open(path) as logbook:
        cut_short = bool(logbook.untranscribed())
        engines = open_engines("vosk", None, logbook.opened.contest, logbook.roster(), tell) if cut_short else None
        with Session(logbook, engines, "stored") as session, links.attached(session), Watch(session, page) as watch:
            remember_changes(session)
            watch.keep_serving()


def _play(
    session: Session, receiver: Receiver, reopen: Callable[[], Receiver], speed: float, watch: Watch, stay: bool
) -> None:
    receiver.wants_spectrum = stay
    feed = ReplayFeed(session, receiver, reopen, speed)
    with watch, feed:
        watch.until_ended([feed])
        if watch.interrupted or feed.failed:
            feed.finish()
            watch.tell(f"Stopped {session.now_s():.0f} s into the recording.", "yellow")
        watch.conclude()
        if stay:
            watch.keep_serving()
