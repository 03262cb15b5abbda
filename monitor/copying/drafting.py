"""Writes episodes up as contacts, with all that the session knows about their stations."""

from collections.abc import Iterable, Iterator, Sequence

from monitor.copying.acknowledgement import outcome_of, outcome_with_unheard
from monitor.copying.census import Census
from monitor.copying.dossier import Dossier
from monitor.copying.episodes import Episode
from monitor.copying.knowledge import Knowledge
from monitor.copying.lessons import Taught, taught_by
from monitor.copying.memo import Memo
from monitor.copying.misgivings import misgiving
from monitor.copying.records import Contact, Lesson
from monitor.copying.stations import Station
from monitor.copying.turns import Role, Turn

# How strong the exchanges must be for a draft, as log odds against talk.
ENOUGH_IF_BOTH_NAMED, ENOUGH_IF_ONE_NAMED = 0.0, 3.0


class Pool:
    """Drafts a run of turns from their pooled evidence. Asked again, it works out only what has changed."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._census = Census(knowledge.calls)
        self._dossiers = Memo[tuple[Station, Taught], Dossier](lambda known: Dossier(*known, knowledge))

    def contacts(self, turns: Iterable[Turn], lessons: Iterable[Lesson]) -> Iterator[Contact]:
        census = self._census.take(turns)
        station_of = {part: station for station in census.stations for part in station.parts}
        taught = taught_by(lessons, census.episodes, station_of)
        self._dossiers.age()
        dossiers = {station: self._dossiers[station, taught.get(station, Taught())] for station in census.stations}
        for episode in census.episodes:
            stations = [station_of[part] for part in episode.parts]
            if _is_contact(episode, stations):
                yield self._contact(episode, [dossiers[station] for station in stations])

    def _contact(self, episode: Episode, dossiers: Sequence[Dossier]) -> Contact:
        outcome = outcome_of(episode)
        for dossier, part, other in zip(dossiers, episode.parts, reversed(episode.parts), strict=True):
            if not part.turns and dossier.is_operator(part):
                outcome = outcome_with_unheard(other)
        first, second = (
            dossier.side(part, self._census.owners(part.stint, dossier.station), outcome.complete)
            for dossier, part in zip(dossiers, episode.parts, strict=True)
        )
        doubt = outcome.value
        if not (first.call and second.call) or first.call == second.call:
            doubt = "One station's call was not copied."
        elif outcome.complete and any(len(side.exchange) < len(self._knowledge.fields) for side in (first, second)):
            doubt = "Part of an exchange was not heard."
        complete = outcome.complete and doubt == outcome.value
        if complete and not doubt:
            doubt = misgiving(episode, [dossier.station for dossier in dossiers], (first, second))
        doubted = any(evidence.doubt for side in (first, second) for evidence in side.evidence.values())
        overs = [turn.page.over for turn in episode.turns]
        ids = tuple(over.id for over in overs)
        sure = complete and not doubt and not doubted
        return Contact(_start_s(episode), overs[0].frequency_hz, ids, (first, second), complete, sure, doubt)


def _start_s(episode: Episode) -> float:
    """Of the call that got through. Any earlier over is chat, or a call unanswered."""
    opening = _opening_of_both(episode) if all(part.turns for part in episode.parts) else _opening_of_one(episode)
    return opening.page.over.start_s


def _opening_of_both(episode: Episode) -> Turn:
    """The over by which both have said something that counts, if it is a call, or else the one before."""
    telling = {witness.turn.page for part in episode.parts for witness in (*part.namings, *part.fields)}
    firsts = (next((turn for turn in part.turns if turn.page in telling), None) for part in episode.parts)
    joined = max((episode.turns.index(turn) for turn in firsts if turn), default=0)
    is_call = Role.OWN in episode.turns[joined].naming_roles and not episode.turns[joined].claims.statements
    return episode.turns[joined if is_call else max(0, joined - 1)]


def _opening_of_one(episode: Episode) -> Turn:
    """With one side unheard, the last over to give a call, up to the first that gives an exchange."""
    opening = episode.turns[0]
    for turn in episode.turns:
        opening = turn if turn.claims.namings else opening
        if turn.claims.statements:
            break
    return opening


def _is_contact(episode: Episode, stations: Sequence[Station]) -> bool:
    """Two stations, of which one has a call, and something like an exchange."""
    if len(stations) < 2 or not any(station.namings for station in stations):
        return False
    sent = sum(witness.mention.strength for part in episode.parts for witness in part.fields)
    both_named = all(part.stint.namings for part in episode.parts) and any(part.namings for part in episode.parts)
    return sent > (ENOUGH_IF_BOTH_NAMED if both_named else ENOUGH_IF_ONE_NAMED)
