"""Writes up one station's side of each of its contacts, from all that was heard of it."""

from dataclasses import replace
from functools import cached_property

from monitor.copying.census import Owners, call_chances
from monitor.copying.doubts import best_value, evidence_for, field_evidence, namesake_doubt, setting_evidence
from monitor.copying.episodes import Part, Witness
from monitor.copying.exchanges import sent_values
from monitor.copying.fingerprints import likeness
from monitor.copying.kinds import Field
from monitor.copying.knowledge import Knowledge
from monitor.copying.lessons import Taught
from monitor.copying.memo import Memo
from monitor.copying.records import Evidence, Side
from monitor.copying.stations import Station

ROVER_SHARE = 0.2  # Of the sayings of a call. Others often leave the suffix off.
SAME_VOICE = 2.0


class Dossier:
    def __init__(self, station: Station, taught: Taught, knowledge: Knowledge) -> None:
        self.station, self._taught, self._knowledge = station, taught, knowledge
        self._sent = Memo(self._sent_values)
        self._sides: dict[Part, tuple[tuple[Owners, bool], Side]] = {}  # Each after what it came from.

    def is_operator(self, part: Part) -> bool:
        call = self._knowledge.operator_call
        silent_or_own = all(turn.page.over.own for turn in part.turns)
        return bool(call) and call in (self.station.call, part.stint.label if silent_or_own else "")

    def side(self, part: Part, owners: Owners, complete: bool) -> Side:
        if part not in self._sides or self._sides[part][0] != (owners, complete):
            self._sides[part] = (owners, complete), self._side(part, owners, complete)
        return self._sides[part][1]

    def _side(self, part: Part, owners: Owners, complete: bool) -> Side:
        call, call_evidence = self._call(part, owners)
        own = self._knowledge.operator_at(part.at_s).exchange if self.is_operator(part) else {}
        exchange, evidence = {}, {"call": call_evidence}
        for kind in self._knowledge.fields:
            here = _sayings([part], kind)
            if kind.name in own:
                exchange[kind.name], evidence[kind.name] = own[kind.name], setting_evidence(own[kind.name], here)
                continue
            chances = self._sent[kind].get(part, {})
            value = best_value(chances)
            if value and (here or complete):
                exchange[kind.name] = value
                evidence[kind.name] = field_evidence(value, chances, here, _sayings(self.station.parts, kind))
            else:
                evidence[kind.name] = Evidence(0.0, (value,) if value else (), "Not heard.")
        return Side(call, exchange, evidence)

    def _call(self, part: Part, owners: Owners) -> tuple[str, Evidence]:
        station = self.station
        if self.is_operator(part):
            vouched = part.namings or part.fields or any(turn.page.over.own for turn in part.turns)
            doubt = "" if vouched else "Taken to be you, since only the other side was heard."
            return self._knowledge.operators[-1].call, Evidence(1.0 if vouched else 0.5, doubt=doubt)
        taught = self._taught.call_of(part, station)
        if not station.namings and not taught:
            return "", Evidence(0.0, doubt="Not heard.")
        suffix, suffix_doubt = self._suffix
        if not (part.turns or part.namings or taught):
            return "", Evidence(0.0, (station.call + suffix,), "Neither heard nor named in this contact.")
        heard, doubt = station.call + suffix, suffix_doubt
        chances = {call + suffix: chance for call, chance in call_chances(owners).items()}
        if taught and taught != heard:
            doubt = f"Follows your correction; heard as {heard}."
        elif taught:
            chances, doubt = {taught: max(chances.get(taught, 0), self._belongs(part))}, ""
        if not doubt and not self._is_anchored(part):
            doubt = "Not named in this contact; judged from the order of the overs."
        here = part.namings or part.stint.namings
        if not doubt and not taught:
            doubt = namesake_doubt(station.call, here, station.namings)
        call = taught or heard
        evidence = evidence_for(call, chances, here, station.namings, doubt)
        if suffix_doubt and not taught:
            other_form = station.call if suffix else f"{station.call}/R"
            evidence = replace(evidence, alternatives=(other_form, *evidence.alternatives))
        return call, evidence

    def _belongs(self, part: Part) -> float:
        """Once the operator has vouched for a call, a clear saying of it is enough."""
        return float(any(w.mention.value == self.station.call and w.mention.strength > 6 for w in part.stint.namings))

    def _is_anchored(self, part: Part) -> bool:
        """Tied to its call by a naming, by its signal, or by sending what the station is known to send."""
        if part.namings:
            return True
        others = [other for other in self.station.parts if other.namings]
        turns = [turn for other in others for turn in other.turns][-8:]
        if any(likeness(a.page.traits, b.page.traits) > SAME_VOICE for a in part.turns for b in turns):
            return True
        sent = {w.mention.value for other in others for w in other.fields if w.mention.kind.coincidence < 0.25}
        return bool(part.stint.namings) and any(witness.mention.value in sent for witness in part.fields)

    @cached_property
    def _suffix(self) -> tuple[str, str]:
        """With the doubt about it, if there is one."""
        namings = self.station.namings
        roving = sum(witness.mention.ending == "rover" for witness in namings) * self._knowledge.rovers
        share = roving / max(1, len(namings))
        suffix = "/R" if share > ROVER_SHARE else ""
        unsettled = roving == 1 < len(namings) if suffix else share > ROVER_SHARE / 2
        if unsettled:
            return suffix, "Not always heard as a rover."
        own = [witness.mention.trails_off for witness in namings if witness.own]
        if self._knowledge.rovers and not suffix and sum(own) > max(1, len(own) / 2):
            return suffix, "Signs with a word that was not caught. It may be a rover."
        return suffix, ""

    def _sent_values(self, kind: Field) -> dict[Part, dict[str, float]]:
        station = self.station
        mobile = any(witness.mention.ending for witness in station.namings) or any(
            mention.value in field.field.mobile_values
            for field in self._knowledge.fields
            for mention in station.sent.get(field.name, ())
        )
        listed = self._knowledge.listed_exchange(station.call).get(kind.name)
        taught = self._taught.values_of(kind.name)
        # A station that calls alone between contacts has had no chance to move, so those parts are left out.
        parts = [part for part in station.parts if part.fields or len(part.turns) > 1 or part in taught]
        return sent_values(parts, kind, mobile, listed, taught)


def _sayings(parts: list[Part], kind: Field) -> list[Witness]:
    return [witness for part in parts for witness in part.fields if witness.mention.kind is kind]
