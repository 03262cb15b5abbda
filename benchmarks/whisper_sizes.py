"""Compares Whisper's sizes on overs from the bundled samples, each heard alone, and on noise.

python -m benchmarks.whisper_sizes tiny base small

An over is right when the scribe copies the same calls and exchange from its transcript as from the script's words.
"""

import argparse
import time
from itertools import cycle
from random import Random

import numpy as np

from contests import load_contest
from dsp.over import AUDIO_RATE_HZ, Audio
from dsp.simulator import Transmitter, speaker_audio, through_radio
from monitor.copying.records import HeardOver, Hearing
from monitor.copying.scribe import Scribe
from monitor.speech.transcript import Transcript
from monitor.speech.whisper import WhisperRecogniser
from recordings import load_sample, sample_ids

STRENGTHS_DB = (25, 8)
NOISES = 12


def copy(contest_id: str, transcript: Transcript) -> tuple[tuple[str, ...], dict[str, str]]:
    scribe = Scribe(load_contest(contest_id))
    scribe.hear(HeardOver(0, 0, 10, 147_540_000, (Hearing(transcript),)))
    return scribe.copy(0).calls, dict(scribe.copy(0).exchange)


def overs(count: int) -> list[tuple[str, str, int, Audio]]:
    """Contest, words, strength and audio, of overs that hold a call or an exchange."""
    turns = [
        (contest_id, turn.text, speech)
        for contest_id, sample in ((contest_id, load_sample(contest_id)) for contest_id in sample_ids())
        for turn, speech in zip(sample.script.turns, sample.speech, strict=True)
        if any(copy(contest_id, Transcript.of(turn.text)))
    ]
    rng = np.random.default_rng(0)
    return [
        (contest_id, text, cnr_db, through_radio(speech, Transmitter(cnr_db), rng))
        for (contest_id, text, speech), cnr_db in zip(Random(0).sample(turns, count), cycle(STRENGTHS_DB))
    ]


def noises() -> list[Audio]:
    """Open squelch, and bare carriers from weak to strong."""
    rng, silence = np.random.default_rng(0), np.zeros(2 * AUDIO_RATE_HZ, np.float32)
    hiss = [speaker_audio([], 3, tail_s=None, seed=seed) for seed in range(NOISES // 2)]
    return hiss + [through_radio(silence, Transmitter(cnr_db), rng) for cnr_db in np.linspace(4, 30, NOISES // 2)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sizes", nargs="+")
    parser.add_argument("--overs", type=int, default=40)
    parser.add_argument("--verbose", action="store_true", help="show each over that was miscopied")
    options = parser.parse_args()
    trial = overs(options.overs)
    for size in options.sizes:
        recognisers = {name: WhisperRecogniser(size, load_contest(name), print) for name in sample_ids()}
        right, spent_s = dict.fromkeys(STRENGTHS_DB, 0), 0.0
        for contest_id, text, cnr_db, audio in trial:
            transcribe = recognisers[contest_id].transcribe
            began_s = time.process_time()
            transcript = transcribe(audio)
            spent_s += time.process_time() - began_s
            if copy(contest_id, transcript) == copy(contest_id, Transcript.of(text)):
                right[cnr_db] += 1
            elif options.verbose:
                print(f"  {cnr_db} dB: {text}\n      -> {transcript.text}")
        invented = sum(bool(transcribe(noise).words) for noise in noises())
        scores = ", ".join(f"{count}/{len(trial) // 2} at {cnr_db} dB" for cnr_db, count in right.items())
        print(f"{size}: right {scores}; words on {invented}/{NOISES} noises; {spent_s / len(trial):.1f} CPU s an over")


if __name__ == "__main__":
    main()
