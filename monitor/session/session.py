"""Wires a session's parts together, and takes in its overs."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Self

from dsp.over import Audio, Over
from monitor.logbook import Logbook, LoggedOver, Reception, Station
from monitor.logbook.records import DEFAULT_MODE, TranscriptKey
from monitor.session.book import Book, RowListener
from monitor.session.clock import running_for
from monitor.session.desk import Desk
from monitor.session.drafter import Drafter
from monitor.session.radio import Mode, Radio
from monitor.session.transport import Transport
from monitor.session.unassisted import Screen
from monitor.session.view import View
from monitor.speech.engines import Engines
from monitor.speech.transcript import Transcript

Tuner = Callable[[Over], tuple[int, str] | None]


class Session:
    """Read it through `view` and decide through `desk`, from any thread.

    If nobody watches, `drafts_as_they_come=False` saves drafting until the session is settled.
    """

    def __init__(
        self, logbook: Logbook, engines: Engines | None = None, mode: Mode = "live", drafts_as_they_come: bool = True
    ) -> None:
        self.uuid = logbook.opened.uuid
        self.contest = logbook.opened.contest
        self.started_at = logbook.opened.started_at
        self._book = book = Book(logbook)
        self._over_listeners: list[Callable[[int, Over], None]] = []
        self._tuner: Tuner = lambda _: None
        self.intake: Callable[[Over], object] = self.add_over  # Where the local receiver's overs go.
        self.notices = book.notices
        self.radio = Radio(book, mode)
        self.drafter = Drafter(self.contest, book, engines, drafts_as_they_come)
        running = running_for(self.contest, self.started_at)
        screen = Screen(self.contest, book, running, self.radio.contest_time_s)
        self.desk = Desk(self.contest, book, screen, self.radio.now_s, self.drafter.reconsider)
        self.view = View(book, screen, running, lambda: self.radio.as_json(self.drafter.backlog))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.drafter.close()
        self._book.flush()

    @property
    def station(self) -> Station:
        return self._book.station

    @property
    def transport(self) -> Transport | None:
        return self.radio.transport

    @property
    def stored(self) -> bool:
        """False while a full disk holds overs back in memory."""
        return self._book.logbook.stored

    def now_s(self) -> float:
        return self.radio.now_s()

    def logged_overs(self) -> list[LoggedOver]:
        with self._book.lock:
            return list(self._book.overs.values())

    def audio(self, over_id: int) -> Audio | None:
        """Unscreened, and so not for the operator."""
        return self._book.logbook.audio(over_id)

    def add_over(
        self, over: Over, *, site: str = "", key: str = "", own: bool = False, transcript: Transcript | None = None
    ) -> int:
        """Store an over and queue it for the recogniser, unless its transcript is given."""
        frequency_hz, mode = (None if site else self._tuner(over)) or (over.frequency_hz, DEFAULT_MODE)
        over = replace(over, frequency_hz=frequency_hz or (self._book.frequency_hz if own else 0))
        with self._book.lock:
            logged = self._book.add_over(over, Reception(over.fingerprint, site, key), mode, own)
            self._submit(TranscriptKey(logged.id), over, transcript)
        self.radio.heard_to(over.end_s)
        for listener in () if own else self._over_listeners:
            listener(logged.id, over)
        return logged.id

    def add_hearing(
        self, over_id: int, over: Over, *, site: str, key: str = "", transcript: Transcript | None = None
    ) -> None:
        """The same transmission, as another site heard it."""
        if logged := self._book.add_reception(over_id, over, Reception(over.fingerprint, site, key)):
            self._submit(TranscriptKey(over_id, len(logged.receptions) - 1), over, transcript)

    def shift_overs(self, by_s: Mapping[int, float]) -> None:
        """Move overs in time, by their ids, as when their site's clock turns out to be off."""
        self._book.shift_overs(by_s)
        self.drafter.submit_moved(set(by_s))

    def settle(self, *, second_opinions: bool = True) -> None:
        """Wait until every over so far is drafted. Raises whatever went wrong in doing so."""
        self.drafter.settle(second_opinions=second_opinions)
        if self.drafter.failure:
            raise self.drafter.failure

    def on_over(self, listener: Callable[[int, Over], None]) -> None:
        """Called with each over from the air, once it is stored."""
        self._over_listeners.append(listener)

    def on_row(self, listener: RowListener) -> None:
        """Called with a row before and after each change, in order, once that is stored. It must not block."""
        self._book.row_listeners.append(listener)

    def on_station(self, listener: Callable[[], None]) -> None:
        self._book.station_listeners.append(listener)

    def tune_with(self, tuner: Tuner) -> None:
        """Let the tuner give each local over its frequency and mode."""
        self._tuner = tuner

    def _submit(self, key: TranscriptKey, over: Over, transcript: Transcript | None) -> None:
        if transcript is None:
            self.drafter.submit_audio(key, over.audio)
        else:
            self.drafter.submit_transcript(key, transcript)
