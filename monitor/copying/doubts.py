"""Turns the chances of a field's values into evidence that the operator can act on."""

from collections.abc import Mapping, Sequence

from monitor.copying.episodes import Witness
from monitor.copying.kinds import UNHEARD
from monitor.copying.records import Clip, Evidence
from monitor.copying.symbols import BARE_LETTERS

SURE = 0.99  # For each field. The chances are cautious, so whole rows do better than their product.
WORTH_OFFERING = 0.002
UNSUPPORTED = -5.0
MOST_CLIPS = 4
CLIP_MARGIN_S = 0.25


def best_value(chances: Mapping[str, float]) -> str:
    return next((value for value in chances if UNHEARD not in value), "")


def evidence_for(
    value: str, chances: Mapping[str, float], here: Sequence[Witness], elsewhere: Sequence[Witness], doubt: str = ""
) -> Evidence:
    """`here` are the sayings in this contact, and `elsewhere` the station's others."""
    probability = chances.get(value, 0.0)
    offered = _heard_instead(value, here) + [other for other, chance in chances.items() if chance > WORTH_OFFERING]
    offered += [witness.mention.value for witness in here]
    alternatives = [other for other in dict.fromkeys(offered) if other != value and UNHEARD not in other]
    agreeing = [witness for witness in dict.fromkeys([*here, *elsewhere]) if witness.mention.support(value) > -3]
    backing = [witness for witness in agreeing if witness.mention.kind.spelled or witness.mention.as_heard == value]
    if not doubt and probability >= SURE and backing and all(map(_is_bare, backing)):
        doubt = "Only ever spelled in bare letters, which sound alike."  # And are misheard alike each time.
    if not doubt and probability < SURE:
        doubt = _reason(value, chances, here, [witness for witness in agreeing if witness not in here])
    clearest = sorted(elsewhere, key=lambda witness: -witness.mention.strength)
    clips = tuple(map(_clip, list(dict.fromkeys([*here, *clearest]))[:MOST_CLIPS]))
    return Evidence(round(probability, 3), tuple(alternatives[:4]), doubt, clips)


def field_evidence(
    value: str, chances: Mapping[str, float], here: Sequence[Witness], elsewhere: Sequence[Witness]
) -> Evidence:
    """An exchange may change, so the station's other contacts cannot make sure what this one does not bear out."""
    doubt = _reason(value, chances, here, ()) if _refutes(here, value) else ""
    return evidence_for(value, chances, here, elsewhere, doubt)


def namesake_doubt(call: str, here: Sequence[Witness], everywhere: Sequence[Witness]) -> str:
    """The station gave another call here, and that is no lone mishearing: two stations may be taken for one."""
    own = [witness for witness in here if witness.own]
    if not own or not _refutes(own, call) or any(witness.mention.as_heard == call for witness in here):
        return ""
    other = own[0].mention.as_heard
    voices = [w.turn.floor.last.call for w in everywhere if w.mention.as_heard == other and _refutes([w], call)]
    return f"Heard as {other} in this contact." if len(voices) > 2 or len(set(voices)) > 1 else ""


def setting_evidence(value: str, here: Sequence[Witness]) -> Evidence:
    """For the operator's own exchange, which is as they set it unless they were heard to send another."""
    own = [witness for witness in here if witness.own]
    if not own or not _refutes(own, value):
        return Evidence(1.0)
    return evidence_for(value, {value: 0.5}, own, (), f"You set {value}, but {own[0].mention.as_heard} was sent.")


def _refutes(witnesses: Sequence[Witness], value: str) -> bool:
    return all(witness.mention.support(value) < UNSUPPORTED for witness in witnesses)


def _reason(value: str, chances: Mapping[str, float], here: Sequence[Witness], agreeing: Sequence[Witness]) -> str:
    if not here:
        return "Not heard in this contact; taken from the station's others."
    if others := _heard_instead(value, here):
        return f"Heard as {others[0]} in this contact."
    rival = next((other for other in chances if other != value), UNHEARD)
    if UNHEARD not in rival and chances[rival] > (1 - SURE) / 2:
        return f"Could be {rival}."
    return "Heard only once." if len(here) + len(agreeing) == 1 else "Never heard clearly."


def _heard_instead(value: str, here: Sequence[Witness]) -> list[str]:
    return [w.mention.as_heard for w in here if w.mention.as_heard != value and w.mention.support(value) < -1]


def _is_bare(witness: Witness) -> bool:
    """Several bare letters, or a lone one that sounded much like another."""
    mention = witness.mention
    words = mention.lattice.words[mention.start : mention.end]
    if len(words) > 1:
        return sum(word.text in BARE_LETTERS for word in words) > 1
    likeliest = next((text for text, _ in words[0].choices if text), "")
    return likeliest in BARE_LETTERS and sum(mention.support(value) > -3 for value in mention.heard) > 1


def _clip(witness: Witness) -> Clip:
    mention = witness.mention
    words = mention.lattice.words[mention.start : mention.end]
    start_s, end_s = max(0.0, words[0].start_s - CLIP_MARGIN_S), words[-1].end_s + CLIP_MARGIN_S
    return Clip(witness.turn.page.over.id, round(start_s, 2), round(end_s, 2))
