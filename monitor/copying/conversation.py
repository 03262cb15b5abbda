"""Works out who spoke each over on one channel, by a beam search over the ways that the talk can go.

Costs are natural logarithms: a move that costs 3 is about 20 times rarer than the usual one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import nlargest
from math import inf
from typing import NamedTuple

from monitor.copying.acquaintance import Acquaintances
from monitor.copying.claims import Claims
from monitor.copying.cues import Cue
from monitor.copying.reading import Page
from monitor.copying.turns import NOBODY, UNNAMED, Floor, Role, Side, Turn
from monitor.copying.weighing import Roles, Weigher, naming_gain

BEAM, BEAM_WIDTH = 12, 13.0
LOOK_AHEAD = 4  # A station that is first heard badly is soon named by the other.
KNOWN_ENTRY_COST, NEW_ENTRY_COST, UNNAMED_ENTRY_COST = 2.0, 3.5, 4.0
PATIENCE_S, FORGOTTEN_S = 7.0, 90.0
_ENDINGS = Cue.NEXT | Cue.FAIL | Cue.DUPE | Cue.CQ


@dataclass(frozen=True)
class Setting:
    known: Acquaintances
    operator: str = NOBODY
    operator_unheard: bool = False  # Their own overs do not reach the receiver.


class _Move(NamedTuple):
    cost: float
    speaker: Side
    partner: Side
    begins: bool


class _Reading(NamedTuple):
    score: float
    floor: Floor
    earlier: "_Reading | None" = None
    aside: bool = False
    begins: bool = False
    naming_roles: Roles = ()
    statement_roles: Roles = ()


def follow(overs: Sequence[tuple[Page, Claims]], floor: Floor, setting: Setting) -> list[Turn]:
    """`floor` is how things stood before the first of these overs."""
    named = [_named(claims, setting.known) for _, claims in overs]
    readings = [_Reading(0.0, floor)]
    for index, (page, claims) in enumerate(overs):
        nearby = [call for calls in named[index : index + LOOK_AHEAD] for call in calls]
        readings = _Step(Weigher(page, claims, setting.known), setting, named[index], nearby).advance(readings)
    turns, reading = [], readings[0]
    for page, claims in reversed(overs):
        turns.append(Turn(page, claims, reading.floor, *reading[3:]))
        assert reading.earlier
        reading = reading.earlier
    return turns[::-1]


def _named(claims: Claims, known: Acquaintances) -> list[str]:
    """The calls that an over may name: as heard, and as the nearest known station."""
    calls = []
    for naming in claims.namings:
        nearest = max(known, key=naming.mention.support, default=NOBODY)
        calls += [naming.mention.value, *([nearest] if naming_gain(naming.mention, nearest) > 1 else [])]
    return list(dict.fromkeys(calls))


class _Step:
    """Carries every reading on through one over."""

    def __init__(self, weigher: Weigher, setting: Setting, named: Sequence[str], nearby: Sequence[str]) -> None:
        self._weigher, self._setting, self._named = weigher, setting, named
        self._over, self._claims, self._cues = weigher.page.over, weigher.claims, weigher.claims.cues
        alike = nlargest(2, setting.known, key=lambda call: weigher.voice(call, None))
        self._alike = [call for call in alike if weigher.voice(call, None) > 1]
        self._callers = list(dict.fromkeys([*named, *self._alike, *nearby, UNNAMED]))
        if self._over.own:
            self._callers = [setting.operator or UNNAMED]
        self._has_data = bool(self._claims.namings) or any(s.strength > 2 for s in self._claims.statements)
        self._is_bare_call = bool(self._claims.namings) and not self._claims.statements and not self._cues & ~Cue.SELF
        self._invites, self._ends = bool(self._cues & (Cue.CQ | Cue.NEXT)), bool(self._cues & _ENDINGS)
        self._acknowledges, self._asks = Cue.ACK in self._cues, Cue.ASK in self._cues
        self._is_fresh_cq = Cue.CQ in self._cues and not self._cues & (Cue.ACK | Cue.FAIL | Cue.DUPE)
        self._is_thanks = self._acknowledges and not self._cues & (Cue.FAIL | Cue.ASK | Cue.DUPE | Cue.CORRECT)
        self._beginnings: dict[tuple[Side, Side], float] = {}

    def advance(self, readings: Sequence[_Reading]) -> list[_Reading]:
        best: dict[tuple[object, ...], _Reading] = {}
        top = -inf
        for earlier in readings:
            moves = (move for move in self._moves(earlier.floor) if self._is_best_way(earlier, move))
            taken = [reading for move in moves for reading in self._taken(earlier, move, top)]
            for reading in (self._aside(earlier), *taken):
                last, other, closed, *_ = reading.floor
                key = (last.call, bool(last.sent), other.call, bool(other.sent), bool(other.spoke), closed)
                if key not in best or reading.score > best[key].score:
                    best[key], top = reading, max(top, reading.score)
        return [r for r in nlargest(BEAM, best.values(), key=lambda r: r.score) if r.score > top - BEAM_WIDTH]

    def _is_best_way(self, earlier: _Reading, move: _Move) -> bool:
        """How a new pair goes on does not depend on what went before, so only its best beginning so far is tried."""
        if move.begins:
            pair, score = (move.speaker, move.partner), earlier.score - move.cost
            if score <= self._beginnings.get(pair, -inf):
                return False
            self._beginnings[pair] = score
        return True

    def _aside(self, earlier: _Reading) -> _Reading:
        """Chatter, a kerchunk, a double, or a caller who is not answered."""
        cost = 1.0 if self._over.doubled else 4.5 if self._has_data else 4.0 if self._cues else 2.0
        floor, gain = earlier.floor, 0.0
        for call in self._callers:
            if call not in (floor.last.call, floor.other.call) or self._over.doubled:
                gain = max(gain, self._weigher.voice(call, None) + self._weigher.namings(call, NOBODY)[0] - 2)
        return _Reading(earlier.score + gain - cost, floor, earlier, aside=True)

    def _taken(self, earlier: _Reading, move: _Move, top: float) -> Iterator[_Reading]:
        cost, speaker, partner, begins = move
        if self._over.own and speaker.call != self._callers[0]:
            return
        naming, naming_roles = self._weigher.namings(speaker.call, partner.call)
        score = earlier.score - cost + naming + self._weigher.voice(speaker.call, speaker.spoke)
        score -= 4 * self._is_silent(speaker)
        if score + 12 * len(self._claims.statements) < top - BEAM_WIDTH:
            return
        before = Floor(closed=False) if begins else earlier.floor
        spoke = self._weigher.page if self._weigher.page.traits else speaker.spoke
        stated = self._weigher.statements(speaker.call, speaker.sent, partner.call, partner.sent, before.asked)
        for stating, roles in stated:
            own = [said for said, role in zip(self._claims.statements, roles, strict=True) if role is Role.OWN]
            sent = max(reversed(own), key=lambda statement: len(statement.mentions), default=speaker.sent)
            if self._is_thanks and not own and speaker.sent and not partner.sent and not self._is_silent(partner):
                stating -= 3  # For an exchange that never came.
            closed = self._closes(before, speaker, partner, sending=bool(own))
            floor = Floor(Side(speaker.call, spoke, sent), partner, closed, self._asks, self._over.end_s)
            yield _Reading(score + stating, floor, earlier, False, begins, naming_roles, roles)

    def _closes(self, before: Floor, speaker: Side, partner: Side, sending: bool) -> bool:
        if partner.call == NOBODY or (sending and self._is_silent(partner)):
            return True
        if speaker.sent and partner.sent and not (self._asks or before.asked):
            return True
        gives_up = self._ends and not (self._asks and not speaker.sent)
        return not sending and (gives_up or before.closed)

    def _is_silent(self, side: Side) -> bool:
        return self._setting.operator_unheard and side.call == self._setting.operator

    def _entry_cost(self, call: str) -> float:
        if call == UNNAMED:
            return UNNAMED_ENTRY_COST
        return KNOWN_ENTRY_COST if call in self._setting.known or call == self._setting.operator else NEW_ENTRY_COST

    def _moves(self, floor: Floor) -> Iterator[_Move]:
        gap_s = self._over.start_s - floor.end_s
        lateness = min(6.0, max(0.0, gap_s - PATIENCE_S) / 4)
        if gap_s < FORGOTTEN_S:
            yield from self._continuations(floor, gap_s, lateness)
        # A contact under way is seldom dropped for another.
        under_way = (not floor.closed) * (3.5 if floor.last.sent or floor.other.sent else 1.5)
        present = {side.call: Side(side.call, side.spoke) for side in (floor.other, floor.last) if side.call != NOBODY}
        present = present if gap_s < FORGOTTEN_S else {}
        newcomers = {call: Side(call) for call in self._callers if call not in present or call == UNNAMED}
        entrants = [(0.7, side) for side in present.values()]
        entrants += [(self._entry_cost(call), side) for call, side in newcomers.items()]
        for entry, speaker in entrants:
            for cost, partner in self._partners(speaker, floor, present, lateness):
                yield _Move(max(0.0, under_way - lateness) + entry + cost, speaker, partner, True)

    def _continuations(self, floor: Floor, gap_s: float, lateness: float) -> Iterator[_Move]:
        if floor.other.call == NOBODY:
            return
        cost = lateness + 3.0 * self._is_fresh_cq
        if floor.closed:
            cost += 1.0 + 1.5 * self._has_data + 2.0 * self._is_bare_call
        elif not self._has_data and not self._cues:
            cost += 1.5
        yield _Move(cost + 1.5 * self._is_silent(floor.last) * (gap_s < 1), floor.other, floor.last, False)
        again = 0.3 if self._is_silent(floor.other) else 1.0 if self._ends else 2.5
        if not self._is_silent(floor.other) and not floor.closed and self._acknowledges:
            again += 1.5  # There was nothing to acknowledge, unless an over was missed.
        yield _Move(cost + again + 2.0 * (gap_s < 1.5), floor.last, floor.other, False)

    def _partners(
        self, speaker: Side, floor: Floor, present: dict[str, Side], lateness: float
    ) -> Iterator[tuple[float, Side]]:
        """Whom a station may turn to: no one, one who was just on, one that it names, or the unheard operator."""
        inviting, calling = self._invites, 0.0 if self._has_data else 2.5
        yield (0.0 if inviting else 2.0 + calling) + 2.5 * self._acknowledges, Side()
        holder = floor.other if self._is_silent(floor.other) else floor.last
        # Two stations seldom start afresh with each other, and then they give a call.
        anew = (2.5 if self._claims.namings else 7.0) * (speaker is present.get(speaker.call))
        for side in present.values():
            if side is not speaker:
                yield calling + 3.0 * inviting + lateness / 2 + 1.5 * (side.call != holder.call) + anew, side
        for call in self._named:
            if call != speaker.call and call not in present:
                yield 1.0 + self._entry_cost(call), Side(call)
        if self._setting.operator_unheard and self._setting.operator not in (speaker.call, *present):
            yield 1.0 + calling + 3.0 * inviting, Side(self._setting.operator)
        elif self._claims.statements and speaker.call != UNNAMED:
            yield 1.0 + UNNAMED_ENTRY_COST, Side(UNNAMED)
