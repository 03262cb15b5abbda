"""Lays CTC units out as Kaldi phones, and words as paths through them.

Each unit becomes one phone for each place in a word, so that Vosk can tell where words begin and end.
"""

from collections.abc import Iterator, Mapping
from itertools import count, product

import numpy as np

from models.acoustics import PHONES, UNITS
from models.kaldi.binary import Arc, encode, integers
from models.pronouncing import Lexicon, Pronunciation, unstressed
from models.vocabulary import UNKNOWN

UNKNOWN_FRAME_COST = 2.2  # For each frame of speech that is explained by no word.
BLANK = UNITS[0]
_PHONE_IDS = {
    phone: number
    for number, phone in enumerate(product(["nonword", "begin", "internal", "end", "singleton"], UNITS), start=1)
}
UNUSED_TRANSITION = 2 * len(_PHONE_IDS) + 1
_BETWEEN_WORDS, _IN_SILENCE, _IN_UNKNOWN = range(3)


def word_boundaries() -> str:
    return "".join(f"{number} {place}\n" for (place, _), number in _PHONE_IDS.items())


def transition_model() -> bytes:
    """Every phone has one state, with a loop and an exit."""
    numbers = list(_PHONE_IDS.values())
    only_state, final_state = (0, 2, 0, 0.5, 1, 0.5), (-1, 0)
    triples = [value for (_, unit), number in _PHONE_IDS.items() for value in (number, 0, UNITS.index(unit))]
    topology = encode(integers(numbers), integers([-1] + [0] * len(numbers)), 1, 2, *only_state, *final_state)
    return (
        encode("<TransitionModel>", "<Topology>", topology, "</Topology>")
        + encode("<Triples>", len(numbers), *triples, "</Triples>")
        + encode("<LogProbs>", np.full(UNUSED_TRANSITION, np.log(0.5)), "</LogProbs>", "</TransitionModel>")
    )


def _enter(place: str, unit: str) -> int:
    return 2 * _PHONE_IDS[place, unit]


def _stay(place: str, unit: str) -> int:
    return _enter(place, unit) - 1


def word_paths(lexicon: Lexicon, word_ids: Mapping[str, int]) -> Iterator[Arc]:
    """From frames to words. The only final state is the first."""
    yield Arc(_BETWEEN_WORDS, _IN_SILENCE, _enter("nonword", BLANK), 0, 0.01)
    yield Arc(_IN_SILENCE, _IN_SILENCE, _stay("nonword", BLANK), 0)
    yield Arc(_IN_SILENCE, _BETWEEN_WORDS, 0, 0)
    yield Arc(_IN_UNKNOWN, _IN_UNKNOWN, _enter("internal", BLANK), 0, 0.05)
    for phone in PHONES:
        yield Arc(_BETWEEN_WORDS, _IN_UNKNOWN, _enter("begin", phone), word_ids[UNKNOWN], UNKNOWN_FRAME_COST)
        yield Arc(_IN_UNKNOWN, _IN_UNKNOWN, _enter("internal", phone), 0, UNKNOWN_FRAME_COST)
        yield Arc(_IN_UNKNOWN, _BETWEEN_WORDS, _enter("end", phone), 0, UNKNOWN_FRAME_COST)
    states = count(_IN_UNKNOWN + 1)
    for word, forms in lexicon.items():
        for phones in dict.fromkeys(heard for form in forms for heard in _as_heard(unstressed(form))):
            yield from _word_path(phones, word_ids[word], states)


def _as_heard(phones: Pronunciation) -> Iterator[Pronunciation]:
    """An S lies above the FM voice band, and after a K it leaves no trace on a vowel either: "six" is "sick"."""
    yield phones
    if len(phones) > 3:
        yield tuple(" ".join(phones).replace("K S ", "K ").removesuffix(" S" * (phones[-2] == "K")).split())


def _word_path(phones: Pronunciation, word_id: int, states: Iterator[int]) -> Iterator[Arc]:
    places = ["singleton"] if len(phones) == 1 else ["begin", *["internal"] * (len(phones) - 2), "end"]
    sounding = next(states)
    yield Arc(_BETWEEN_WORDS, sounding, _enter(places[0], phones[0]), word_id)
    yield Arc(sounding, sounding, _stay(places[0], phones[0]), 0)
    for place, phone in zip(places[1:], phones[1:], strict=True):
        previous, pausing, sounding = sounding, next(states), next(states)
        yield Arc(previous, pausing, _enter("internal", BLANK), 0)
        yield Arc(pausing, pausing, _stay("internal", BLANK), 0)
        yield from (Arc(source, sounding, _enter(place, phone), 0) for source in (previous, pausing))
        yield Arc(sounding, sounding, _stay(place, phone), 0)
    yield Arc(sounding, _BETWEEN_WORDS, 0, 0)
