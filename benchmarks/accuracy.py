"""Measures the copying on simulated sessions, through the real receiver, recogniser and scribe, with no roster.

python -m benchmarks.accuracy contacts --cache FOLDER --kokoro-voices FOLDER --plot docs/accuracy.png
python -m benchmarks.accuracy chatter LIBRISPEECH_FOLDER --cache FOLDER

The cache holds speech, overs and transcripts. Transcripts are made again whenever the model or the code around it
changes. Overs are not: delete the cache's overs folder after a change to dsp or to the speech.
"""

import argparse
import hashlib
import pickle
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import TypeVar

import numpy as np
import soundfile
from scipy.signal import resample_poly

from contests import load_contest
from dsp import AUDIO_RATE_HZ, Over, ReceiverOptions, open_source
from models.catalogue import choose_whisper, find_model
from models.recipe.corpora import RESERVED_READERS
from monitor.copying.records import HeardOver, Hearing
from monitor.copying.scribe import Scribe
from monitor.speech.engines import Engines, open_engines
from monitor.speech.transcript import Recogniser
from recordings import Sample, Script
from recordings.air import NARROW_RATE_HZ, broadcast
from recordings.grade import Grade, count_overs_found, grade_contacts
from recordings.maker.studio import Studio
from recordings.maker.writer import write_script
from recordings.script import KEY_UP_S, TrueContact, Turn

T = TypeVar("T")
ROOT = Path(__file__).parents[1]
SESSIONS = {"otvarc": 8, "arrl-vhf-jan": 3, "arrl-222": 3, "wiqp-2005": 3}  # Of 30 contacts each.
BAND_EDGES_DB = (6, 8, 10, 13, 17, 22, 36)
CHATTER_SESSION_S = 900  # Each contest listens to this much of it.


@dataclass(frozen=True)
class Outcome:
    script: Script
    grade: Grade
    overs_found: int


def cached(path: Path, make: Callable[[], T]) -> T:
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".part").write_bytes(pickle.dumps(make()))
        path.with_suffix(".part").replace(path)
    return pickle.loads(path.read_bytes())


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()[:12]


def receive(sample: Sample) -> tuple[Script, list[Over]]:
    source = broadcast(sample.script, sample.speech, NARROW_RATE_HZ)
    with open_source(source, ReceiverOptions(channels_hz=(sample.script.frequency_hz,))) as receiver:
        return sample.script, [event for event in receiver if isinstance(event, Over)]


def contest_session(options: argparse.Namespace, contest_id: str, seed: int) -> Outcome | None:
    write = partial(write_script, load_contest(contest_id), seed, wordings="held-out")

    def record() -> Sample:
        studio = Studio(options.cache / "speech", options.kokoro_voices, splice=True)
        script = write(timing=studio.timing)
        return Sample(script, studio.record(script))

    return run(options, f"{contest_id}-{seed}-{digest([repr(write()).encode()])}", record)


def chatter_session(options: argparse.Namespace, contest_id: str, seed: int) -> Outcome | None:
    """The stations of a contest session take turns to read from books, one chapter to a station."""
    files = sorted(file for file in options.folder.rglob("*.flac") if file.name.split("-")[0] in RESERVED_READERS)
    Random(0).shuffle(files)
    files = files[list(SESSIONS).index(contest_id) :: len(SESSIONS)]

    def record() -> Sample:
        script = write_script(load_contest(contest_id), seed, wordings="held-out")
        rng = Random(contest_id)
        readers: dict[Path, Turn] = {}
        turns, speech, now_s = [], [], 1.0
        for file in files:
            audio, rate_hz = soundfile.read(file, dtype="float32")
            longest = round(rng.uniform(2, 15) * AUDIO_RATE_HZ)
            whole = resample_poly(audio, AUDIO_RATE_HZ, rate_hz)
            for clip in np.array_split(whole, -(-len(whole) // longest)):
                end_s = now_s + len(clip) / AUDIO_RATE_HZ + 2 * KEY_UP_S
                reader = readers.setdefault(file.parent, rng.choice(script.turns))
                turns.append(replace(reader, kind="chatter", start_s=now_s, end_s=end_s, pieces=()))
                speech.append(clip)
                now_s = end_s + rng.uniform(0.5, 1.4)
            if sum(map(len, speech)) >= CHATTER_SESSION_S * AUDIO_RATE_HZ:
                return Sample(replace(script, duration_s=now_s + 1, turns=tuple(turns), contacts=()), speech)
        sys.exit(f"{options.folder} holds less than an hour of readers {', '.join(sorted(RESERVED_READERS))}.")

    return run(options, f"chatter-{contest_id}-{digest(file.name.encode() for file in files)}", record)


def run(options: argparse.Namespace, name: str, record: Callable[[], Sample]) -> Outcome | None:
    path = options.cache / "overs" / f"{name}.pickle"
    script, overs = cached(path, lambda: receive(record()))
    print(f"{name}: {len(overs)} overs", file=sys.stderr)
    if options.prepare:
        return None
    engines = engines_for(options.engine, options.model, script.contest)
    folder = options.cache / "transcripts" / model_digest(options.model) / f"{name}-{path.stat().st_mtime_ns}"

    def hearing(recogniser: Recogniser, index: int) -> Hearing:
        whisper = recogniser is engines.second or options.engine == "whisper"
        file = folder / f"{choose_whisper() if whisper else 'vosk'}-{index}.pickle"
        return Hearing(cached(file, lambda: recogniser.transcribe(overs[index].audio)), overs[index].fingerprint)

    scribe = Scribe(load_contest(script.contest))
    for index, over in enumerate(overs):
        first = hearing(engines.first, index)
        heard = HeardOver(index, over.start_s, over.end_s, over.frequency_hz, (first,), over.doubled)
        scribe.hear(heard)
        if engines.second and scribe.copy(index).doubtful:
            scribe.hear(replace(heard, hearings=(first, hearing(engines.second, index))))
    result = {
        "overs": [{"start": over.start_s, "end": over.end_s} for over in overs],
        "contacts": [
            {
                "at": contact.at_s,
                "complete": contact.complete,
                "sure": contact.sure,
                "stations": [{"call": side.call, "exchange": dict(side.exchange)} for side in contact.stations],
            }
            for contact in scribe.contacts()
        ],
    }
    return Outcome(script, grade_contacts(script, result), count_overs_found(script, result))


@cache
def engines_for(engine: str, model: str | None, contest_id: str) -> Engines:
    return open_engines(engine, model, load_contest(contest_id), None, partial(print, file=sys.stderr))


@cache
def model_digest(model: str | None) -> str:
    """Of everything that a transcript depends on."""
    folders = filter(None, (ROOT / "models", ROOT / "monitor/speech", ROOT / "contests/rules", find_model(model)))
    files = sorted(file for folder in folders for file in folder.rglob("*") if file.is_file())
    return digest(file.read_bytes() for file in files if not {"__pycache__", "recipe"} & set(file.parts))


def share(part: int, whole: int) -> str:
    return f"{part} ({part / whole:.1%})" if whole else "0"


def tally(outcomes: Sequence[Outcome], wanted: Callable[[TrueContact], bool]) -> tuple[int, int, int]:
    """Of the wanted contacts: all, those wholly right, and those right and sure."""
    groups = [(outcome.script.contacts, outcome.grade.right, outcome.grade.sure) for outcome in outcomes]
    total, right, sure = (sum(wanted(contact) for group in groups for contact in group[i]) for i in range(3))
    return total, right, sure


def by_strength(outcomes: Sequence[Outcome]) -> dict[str, tuple[int, int, int]]:
    return {
        f"{low} to {min(high, 35)}": tally(outcomes, lambda contact, low=low, high=high: low <= contact.cnr_db < high)
        for low, high in pairwise(BAND_EDGES_DB)
    }


def report_contacts(outcomes: Sequence[Outcome]) -> None:
    print("| Contest | Contacts | Wholly right | Right and sure | Sure but wrong | Wrong, not sure | Overs found |")
    print("|---" * 7 + "|")
    for name in (*SESSIONS, "all"):
        part = [outcome for outcome in outcomes if name in ("all", outcome.script.contest)]
        total, right, sure = tally(part, lambda _: True)
        sure_wrong = sum(len(outcome.grade.sure_but_wrong) for outcome in part)
        doubted = sum(len(outcome.grade.wrong) for outcome in part) - sure_wrong
        found = share(sum(outcome.overs_found for outcome in part), sum(len(outcome.script.turns) for outcome in part))
        print(
            f"| {name} | {total} | {share(right, total)} | {share(sure, total)} | {sure_wrong} | {doubted} | {found} |"
        )
    print(f"\nRight, of the {sure + sure_wrong} marked sure: {share(sure, sure + sure_wrong)}\n")
    events = sorted({event for outcome in outcomes for contact in outcome.script.contacts for event in contact.events})
    rows = {f"weaker station at {band} dB": counts for band, counts in by_strength(outcomes).items()}
    rows |= {event: tally(outcomes, lambda contact, event=event: event in contact.events) for event in events}
    print("| With | Contacts | Wholly right | Right and sure |\n|---|---|---|---|")
    for name, (total, right, sure) in rows.items():
        print(f"| {name} | {total} | {share(right, total)} | {share(sure, total)} |")


def report_chatter(outcomes: Sequence[Outcome]) -> None:
    print("| Rules | Minutes on the air | Overs found | Complete contacts | Marked sure |\n|---|---|---|---|---|")
    for outcome in outcomes:
        counts = (outcome.overs_found, len(outcome.grade.wrong), len(outcome.grade.sure_but_wrong))
        print(f"| {outcome.script.contest} | {outcome.script.duration_s / 60:.0f} |", *(f"{n} |" for n in counts))


def plot(outcomes: Sequence[Outcome], path: Path) -> None:
    from matplotlib.figure import Figure

    bands = {f"{band}\nn = {counts[0]}": counts for band, counts in by_strength(outcomes).items() if counts[0]}
    total, right, sure = np.array(list(bands.values())).T
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    axes.plot(list(bands), 100 * right / total, "o-", label="Wholly right", clip_on=False)
    axes.plot(list(bands), 100 * sure / total, "s--", label="Right and marked sure", clip_on=False)
    axes.set(ylim=(0, 100), xlabel="Carrier to noise of the weaker station, dB", ylabel="Contacts, %")
    axes.set_title(f"{total.sum()} held-out contacts: synthetic voices, simulated channel", pad=12)
    axes.grid(axis="y", alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)


def parse_options() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--cache", type=Path, required=True)
    common.add_argument("--engine", choices=("vosk", "whisper", "auto"), default="vosk")
    common.add_argument("--model", default="bundled")
    common.add_argument("--processes", type=int, default=1)
    common.add_argument("--sessions", type=int, help="only the first few, which take the contests in turn")
    common.add_argument("--prepare", action="store_true", help="cache the overs, and stop")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    modes = parser.add_subparsers(dest="mode", required=True)
    contacts = modes.add_parser("contacts", parents=[common], help="510 held-out contacts")
    contacts.add_argument("--kokoro-voices", type=Path, help="the folder of Kokoro's .bin voice files")
    contacts.add_argument("--seed", type=int, default=100, help="of the first session; 0 gives those for development")
    contacts.add_argument("--plot", type=Path)
    chatter = modes.add_parser("chatter", parents=[common], help="an hour of speech that is no contest")
    chatter.add_argument(
        "folder", type=Path, help="LibriSpeech's test-clean; only readers kept out of training are used"
    )
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    chatter = options.mode == "chatter"
    sessions = sorted(
        (seed, contest)
        for contest, count in SESSIONS.items()
        for seed in ([0] if chatter else range(options.seed, options.seed + count))
    )
    seeds, contests = zip(*sessions[: options.sessions], strict=True)
    with ProcessPoolExecutor(options.processes) as pool:
        session = partial(chatter_session if chatter else contest_session, options)
        outcomes = [outcome for outcome in pool.map(session, contests, seeds) if outcome]
    if outcomes:
        (report_chatter if chatter else report_contacts)(outcomes)
        if not chatter and options.plot:
            plot(outcomes, options.plot)


if __name__ == "__main__":
    main()
