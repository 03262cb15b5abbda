"""Chooses the recognisers for a session."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from contests import Contest
from models.catalogue import find_model
from models.errors import ModelError
from monitor.speech.blas import quickest_kernels
from monitor.speech.transcript import Recogniser

WHISPER_PREFIX = "whisper-"


@dataclass(frozen=True)
class Engines:
    first: Recogniser
    second: Recogniser | None = None  # Slow, so it hears only doubtful overs, in the background.


def open_engines(
    engine: str, model: str | None, contest: Contest, roster: Iterable[str] | None, notify: Callable[[str], None]
) -> Engines:
    """`engine` is auto, vosk or whisper. Auto adds Whisper only if that needs no download."""
    # Imported here so that commands with no speech in them start quickly, and work where these libraries do not.
    from monitor.speech.whisper import WhisperRecogniser, whisper_ready

    names_whisper = model is not None and model.startswith(WHISPER_PREFIX)
    size = model.removeprefix(WHISPER_PREFIX) if model and (names_whisper or engine == "whisper") else None
    if engine == "whisper":
        return Engines(WhisperRecogniser(size, contest, notify))
    if names_whisper and engine == "vosk":
        raise ModelError(f"{model} is not a Vosk model. Use it with --engine whisper or --engine auto.")
    folder = find_model(None if names_whisper else model)
    try:
        with quickest_kernels():
            from monitor.speech.vosk_models import open_vosk
    except (ImportError, OSError) as error:
        raise ModelError(f"Vosk does not load ({error}). Reinstall it: pip install --force-reinstall vosk") from error
    first = open_vosk(folder, contest, roster or (), notify)
    if engine == "auto" and (names_whisper or whisper_ready()):
        return Engines(first, WhisperRecogniser(size, contest, notify))
    return Engines(first)
