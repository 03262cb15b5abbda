"""Loads the bundled Vosk model, or any other, with a contest's grammar."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import exp
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import vosk

from contests import Contest
from models.acoustics import FRAME_S
from models.errors import ModelError
from models.folder import Step, write_folder
from models.pronouncing import Lexicon, look_up, sound_alikes, unstressed
from monitor.speech.grammar import HUB, contest_grammar, spoken
from monitor.speech.vosk import ASSUMED_FRAME_S, VoskRecogniser

SAMPLED_PHRASES = 2_500


def open_vosk(
    folder: Path | None, contest: Contest, roster: Iterable[str], notify: Callable[[str], None]
) -> VoskRecogniser:
    """With no folder, the bundled model."""
    vosk.SetLogLevel(-2)
    grammar = contest_grammar(contest, roster)
    lexicon = _lexicon(grammar, contest)
    recogniser = _fitted(folder, grammar, lexicon) if folder else _bundled(grammar, lexicon)
    names = {word for field in contest.exchange for names in field.values.values() for word in spoken(" ".join(names))}
    heard = {*recogniser.stand_ins.values(), *(word for word in names if _knows(recogniser.model, word))}
    if unheard := sorted(names - heard):
        notify(
            f"The speech model cannot hear {', '.join(unheard)}. "
            "Spelled codes still work; to hear the names, add them under [pronunciations] in the rules file."
        )
    return recogniser


def _lexicon(grammar: Sequence[Step], contest: Contest) -> Lexicon:
    lexicon = look_up({step.word for step in grammar})
    for word, phones in contest.pronunciations.items():
        lexicon.setdefault(word, []).insert(0, unstressed(phones.upper().split()))
    return lexicon


def _knows(model: vosk.Model, word: str) -> bool:
    return model.vosk_model_find_word(word) >= 0


def _load(folder: Path) -> vosk.Model:
    try:
        return vosk.Model(str(folder))
    except Exception as error:  # Vosk raises nothing narrower.
        raise ModelError(f"Vosk cannot load the model in {folder}. Unpack it again, or leave out --model.") from error


def _bundled(grammar: Sequence[Step], lexicon: Lexicon) -> VoskRecogniser:
    try:
        with TemporaryDirectory(prefix="hamscribe-") as scratch:
            write_folder(Path(scratch), grammar, lexicon)
            return VoskRecogniser(_load(Path(scratch)), FRAME_S)
    except OSError as error:
        raise ModelError(f"The speech model needs 35 MB in the temporary folder: {error.strerror}.") from error


def _fitted(folder: Path, grammar: Sequence[Step], lexicon: Lexicon) -> VoskRecogniser:
    """Words that the model lacks are made up from words that it has."""
    model = _load(folder)
    missing = {word: forms for word, forms in lexicon.items() if not _knows(model, word)}
    alikes = sound_alikes(missing, lambda word: _knows(model, word))
    # A stand-in of one word that means something else here would rob that word of its own meaning.
    alikes = {word: run for word, run in alikes.items() if len(run) > 1 or run[0] not in lexicon}
    sayings = {word: (word,) for word in {step.word for step in grammar} if word and _knows(model, word)} | alikes
    takes_grammar = any(folder.glob("**/HCLr.fst"))
    phrases = json.dumps(_sampled_phrases(grammar, sayings)) if takes_grammar else None
    return VoskRecogniser(model, _frame_s(folder), phrases, {run: word for word, run in alikes.items()})


def _frame_s(folder: Path) -> float:
    settings = folder / "conf" / "model.conf"
    halved = settings.is_file() and "frame-subsampling-factor=2" in settings.read_text(errors="replace")
    return FRAME_S if halved else ASSUMED_FRAME_S


def _sampled_phrases(grammar: Sequence[Step], sayings: Mapping[str, tuple[str, ...]]) -> list[str]:
    """Vosk learns its run-time grammar from examples, so walk ours at random. Every word is there at least once."""
    leaving = defaultdict(list)
    for step in grammar:
        if not step.word or step.word in sayings:
            leaving[step.source].append(step)
    chances = {state: [exp(-step.cost) for step in steps] for state, steps in leaving.items()}
    rng = Random(0)

    def walk() -> str:
        words: list[str] = []
        state = HUB
        while state in chances and (not words or state != HUB):
            [step] = rng.choices(leaving[state], chances[state])
            words += sayings.get(step.word, ())
            state = step.target
        return " ".join(words)

    return [" ".join(run) for run in sorted(sayings.values())] + [walk() for _ in range(SAMPLED_PHRASES)]
