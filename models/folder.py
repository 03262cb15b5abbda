"""Writes the bundled network and a grammar as a folder that Vosk loads like any other model."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from models.acoustics import HIGH_HZ, LOW_HZ, MEL_BANDS, RATE_HZ
from models.kaldi.binary import Arc, vector_fst
from models.kaldi.graph import UNUSED_TRANSITION, transition_model, word_boundaries, word_paths
from models.kaldi.nnet import nnet3
from models.pronouncing import Lexicon
from models.vocabulary import UNKNOWN
from models.weights import bundled_weights

FEATURES = {
    "sample-frequency": RATE_HZ,
    "num-mel-bins": MEL_BANDS,
    "low-freq": LOW_HZ,
    "high-freq": HIGH_HZ,
    "use-energy": "false",
    "dither": 0,
}
DECODER = {
    "frame-subsampling-factor": 2,
    "frames-per-chunk": 160,
    "acoustic-scale": 1.0,
    "beam": 14,
    "max-active": 1_000,
    "min-active": 50,
    "lattice-beam": 7.5,
    "phone-determinize": "false",
    # The whole over is one utterance: it is neither cut at a silence nor settled piece by piece.
    "determinize-max-delay": 10_000,
    "endpoint.silence-phones": 1,
    "endpoint.rule5.min-utterance-length": 100,
    **{f"endpoint.rule{rule}.min-trailing-silence": 100 for rule in (1, 2, 3, 4)},
}


class Step(NamedTuple):
    """One arc of a grammar, which begins and ends in state 0."""

    source: int
    target: int
    word: str  # Empty for a step that takes no speech.
    cost: float  # The negative logarithm of its probability.


def write_folder(folder: Path, grammar: Sequence[Step], lexicon: Lexicon) -> None:
    """Steps whose words the lexicon lacks are left out."""
    word_ids = {word: number for number, word in enumerate(["", UNKNOWN, *sorted(lexicon)])}
    steps = [Arc(s.source, s.target, word_ids[s.word], word_ids[s.word], s.cost) for s in grammar if s.word in word_ids]
    contents = {
        "am/final.mdl": [b"\0B", transition_model(), *nnet3(bundled_weights())],
        "conf/fbank.conf": [f"--{name}={value}\n".encode() for name, value in FEATURES.items()],
        "conf/model.conf": [f"--{name}={value}\n".encode() for name, value in DECODER.items()],
        "graph/words.txt": [f"{word or '<eps>'} {number}\n".encode() for word, number in word_ids.items()],
        "graph/phones/word_boundary.int": [word_boundaries().encode()],
        "graph/disambig_tid.int": [f"{UNUSED_TRANSITION}\n".encode()],
        "graph/HCLr.fst": [vector_fst(word_paths(lexicon, word_ids), {0: 0.0})],
        "graph/Gr.fst": [vector_fst(steps, {0: 0.0})],
    }
    for name, parts in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("wb") as file:
            file.writelines(parts)
