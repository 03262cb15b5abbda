"""Puts a script on the air, as the IQ stream that a dongle would give."""

from collections.abc import Iterable
from datetime import datetime

from dsp.over import AUDIO_RATE_HZ, Audio
from dsp.simulator import SimulatedDongle, Transmission, Transmitter
from recordings.script import KEY_UP_S, Script, Turn

DONGLE_RATE_HZ = 240_000
NARROW_RATE_HZ = 48_000  # Wide enough for one channel, and twice as quick to hear.
NOISE_COUNTS = 3.0  # At the dongle's rate. Less at a lower one, so that a strong station still fits in 8 bits.
SCATTER = 0.15  # Of a mobile's signal: fades of a few decibels.


def broadcast(script: Script, speech: Iterable[Audio], rate_hz: int = DONGLE_RATE_HZ) -> SimulatedDongle:
    """`speech` has one clip for each turn. The same script and speech always give the same samples."""
    return SimulatedDongle(
        (_transmission(script, turn, clip) for turn, clip in zip(script.turns, speech, strict=True)),
        script.duration_s,
        centre_hz=script.frequency_hz - rate_hz / 4,  # A dongle has a spike at its centre frequency.
        rate_hz=rate_hz,
        noise_counts=NOISE_COUNTS * (rate_hz / DONGLE_RATE_HZ) ** 0.5,
        started_at=datetime.fromisoformat(script.started_at),
        seed=script.seed,
    )


def _transmission(script: Script, turn: Turn, speech: Audio) -> Transmission:
    station = script.station(turn.call)
    transmitter = Transmitter(
        cnr_db=turn.cnr_db,
        offset_hz=station.offset_hz,
        deviation_hz=station.deviation_hz,
        tone_hz=station.tone_hz,
        flutter_hz=station.flutter_hz,
        scatter=SCATTER,
        lead_s=KEY_UP_S,
        trail_s=turn.end_s - turn.start_s - KEY_UP_S - len(speech) / AUDIO_RATE_HZ,
    )
    return Transmission(turn.start_s, speech, transmitter, script.frequency_hz)
