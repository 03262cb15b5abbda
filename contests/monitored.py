"""Turns the two-sided contacts of a monitored session into each station's log, and a leaderboard."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from contests.bands import band_at
from contests.calls import base_call, normalise_call
from contests.contest import Contest
from contests.exchange import Exchange
from contests.log import Log, Qso
from contests.score import Score
from contests.scoring import period_of, practice_notice, score_log


@dataclass(frozen=True)
class Station:
    call: str  # Empty if it was not heard.
    exchange: Exchange  # What it sent, normalised. A field that was not heard is left out.


@dataclass(frozen=True)
class HeardContact:
    id: int
    time: datetime  # With a time zone.
    frequency_hz: int | None  # Without one, the contest's usual band is assumed.
    stations: tuple[Station, Station]
    complete: bool = True
    overs: tuple[int, ...] = ()
    mode: str = "FM"


@dataclass(frozen=True)
class Leaderboard:
    scores: tuple[Score, ...]  # Best first.
    notice: str  # Says so if the session is only practice.

    def as_json(self) -> list[dict[str, Any]]:
        return [score.totals() for score in self.scores]


def leaderboard(
    contest: Contest,
    contacts: Sequence[HeardContact],
    headers: Mapping[str, Mapping[str, str]] | None = None,
    earlier: Leaderboard | None = None,
) -> Leaderboard:
    """Every station's score. `headers` has Cabrillo headers, by call, for stations of which more is known.

    A station whose log is as it was in an `earlier` board of this contest keeps that score, which saves time.
    """
    period = period_of(contest, (contact.time for contact in contacts))
    known = {score.call: score for score in earlier.scores} if earlier else {}
    scores = []
    for call, qsos in qsos_by_station(contest, contacts).items():
        log = Log(call, tuple(qsos), (headers or {}).get(call, {}), period=period)
        scores.append(known[call] if call in known and known[call].log == log else score_log(contest, log))
    scores.sort(key=lambda score: (-score.score, -score.contacts, score.call))
    practice = contacts and not period
    return Leaderboard(tuple(scores), practice_notice(contest, min(c.time for c in contacts)) if practice else "")


def station_log(
    contest: Contest, contacts: Sequence[HeardContact], call: str, headers: Mapping[str, str] | None = None
) -> Log:
    """One station's side of every contact that it had. A rover is found without its /R."""
    call = normalise_call(call)
    logs = qsos_by_station(contest, contacts)
    if call not in logs:
        call = next((heard for heard in logs if base_call(heard) == base_call(call)), call)
    period = period_of(contest, (contact.time for contact in contacts))
    return Log(call, tuple(logs.get(call, ())), headers or {}, period=period)


def qsos_by_station(contest: Contest, contacts: Iterable[HeardContact]) -> dict[str, list[Qso]]:
    logs = defaultdict(list)
    for contact in contacts:
        band = band_at(contact.frequency_hz) if contact.frequency_hz else contest.usual_band
        time, void = contact.time.astimezone(UTC), _gap(contest, contact)
        for own, other in (contact.stations, contact.stations[::-1]):
            if own.call:
                sides = other.call, own.exchange, other.exchange
                qso = Qso(time, band, contact.mode, *sides, contact.id, contact.frequency_hz or None, void=void)
                logs[own.call].append(qso)
    return logs


def _gap(contest: Contest, contact: HeardContact) -> str:
    for station in contact.stations:
        if not station.call:
            return "incomplete: one call was not heard"
        for field in contest.exchange:
            if not station.exchange.get(field.name):
                return f"incomplete: {station.call}'s {field.label} was not heard"
    return "" if contact.complete else "incomplete: it was not acknowledged"
