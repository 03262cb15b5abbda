"""The commands that run a session: demo, listen, replay and open."""

import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from dsp import ReceiverOptions
from monitor.cli import options as opt
from monitor.cli import runs
from monitor.cli.groups import with_groups
from monitor.cli.links import Links, LoggerFlags, SiteFlags
from monitor.cli.runs import HandsFreeFlags, SessionFlags
from monitor.cli.watch import PageFlags
from monitor.links.sites.broker import is_broker


@dataclass(frozen=True)
class TuningFlags:
    freq: opt.Frequencies = None
    plan: opt.Plan = None
    rate: opt.Rate = None
    centre: opt.Centre = None
    sample_format: opt.Format = None
    ppm: opt.Ppm = None

    def receiver_options(self) -> ReceiverOptions:
        return ReceiverOptions(
            channels_hz=tuple(map(round, self.freq or ())),
            plan=self.plan,
            rate_hz=self.rate,
            centre_hz=self.centre,
            format=self.sample_format,
            ppm=self.ppm,
        )


@with_groups
def demo(
    *,
    contest: Annotated[str, typer.Option(metavar="ID", help="Which contest's recording.")] = opt.DEFAULT_CONTEST,
    logbook: opt.LogbookFile = None,
    speed: opt.Speed = None,
    serve: opt.Serve = False,
    page: PageFlags,
) -> None:
    """Play a bundled recording into the console. It needs no radio and no network."""
    watched = sys.stdout.isatty()
    stay = watched or serve or page.share or page.port is not None
    speed = float(watched) if speed is None else speed
    runs.demo(contest, logbook, speed, page if stay else replace(page, no_browser=True), stay)


@with_groups
def listen(
    *,
    flags: SessionFlags,
    source: opt.Sources = None,
    tuning: TuningFlags,
    gain: opt.Gain = None,
    record: opt.Record = None,
    rig: opt.Rig = None,
    hands_free: HandsFreeFlags,
    page: PageFlags,
    loggers: LoggerFlags,
    sites: SiteFlags,
) -> None:
    """Log a contest from a dongle, a sound card or other sites. An existing --logbook is carried on."""
    brokers = list(filter(is_broker, source or []))
    radios = [each for each in source or ["rtlsdr"] if each not in brokers]
    if len(brokers) > 1:
        raise typer.BadParameter("Give only one broker as a --source, and let every site publish to it.")
    if rig and not any(each.strip().lower().startswith(("audio", "-")) for each in radios):
        raise typer.BadParameter("--rig gives a sound card its frequency, so it needs --source audio.")
    if hands_free.uses_microphone and not radios:
        raise typer.BadParameter("--mic needs a receiver of your own, to tell your voice from the radio's.")
    links = Links(loggers, sites, rig=rig, broker=brokers[0] if brokers else None)
    radio = replace(tuning.receiver_options(), gain_db=gain, record=record)
    runs.listen(flags, links, radios, radio, hands_free, page)


@with_groups
def replay(
    *,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An IQ or audio recording, or - for standard input.")],
    as_json: opt.Json = False,
    flags: SessionFlags,
    tuning: TuningFlags,
    start: opt.Start = None,
    serve: opt.Serve = False,
    speed: opt.Speed = None,
    page: PageFlags,
    loggers: LoggerFlags,
    sites: SiteFlags,
) -> None:
    """Log a contest from a recording."""
    radio = replace(tuning.receiver_options(), start=start)
    runs.replay(flags, Links(loggers, sites), file, radio, speed or 0.0, page if serve or page.share else None, as_json)


@with_groups
def open_logbook(
    logbook: Annotated[Path, typer.Argument(metavar="LOGBOOK", help="A stored session.")],
    page: PageFlags,
    loggers: LoggerFlags,
) -> None:
    """Show a stored session in the console, to check, confirm and export it."""
    runs.review(logbook, Links(loggers, SiteFlags()), page)
