"""hamscribe score, check and export."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import contests
from contests import Contest, Log
from contests.checking.bulk import without_garbage_collection
from contests.listing import score_text
from monitor.cli.options import Json
from monitor.cli.terminal import tell
from monitor.errors import MonitorError
from monitor.logbook import StoredLog, is_logbook, read_logbook


class Format(StrEnum):
    CABRILLO = "cabrillo"
    ADIF = "adif"
    CSV = "csv"
    PDF = "pdf"


ContestOption = Annotated[
    str | None,
    typer.Option("--contest", metavar="ID|FILE.toml", help="The rules. By default, those that the log names."),
]
DateOption = Annotated[
    datetime | None,
    typer.Option(
        "--date", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The contest's first day, if the sponsor moved it."
    ),
]
HeaderOption = Annotated[
    list[str] | None,
    typer.Option(
        "--header", metavar="TAG=VALUE", help="Set a Cabrillo header, such as NAME or CATEGORY-POWER. Repeatable."
    ),
]


def score(
    file: Annotated[Path, typer.Argument(metavar="LOG", help="A Cabrillo, ADIF, CSV or xlsx log.")],
    contest: ContestOption = None,
    date: DateOption = None,
    header: HeaderOption = None,
    as_json: Json = False,
) -> None:
    """Score a log, and say of each contact that does not count why."""
    if is_logbook(file):
        raise MonitorError(f"{file} is a logbook. Rank its stations with `hamscribe check`, or export one's entry.")
    rules = _rules(contest, date, [file])
    result = contests.score_log(rules, _with_headers(rules, contests.read_log(file, rules), header))
    _print(json.dumps(result.as_json()) if as_json else score_text(rules, result))


@without_garbage_collection()
def check(
    paths: Annotated[
        list[Path], typer.Argument(metavar="LOG|LOGBOOK...", help="Entries, folders of them, and logbooks.")
    ],
    contest: ContestOption = None,
    date: DateOption = None,
    teams: Annotated[Path | None, typer.Option(metavar="FILE", help="Team registrations: Team, Region, Call.")] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Write reports, standings and certificates here."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Check entries against each other and against what a monitor heard, and rank them."""
    files = _files_in(paths)
    logbooks = {str(file): read_logbook(file) for file in files if is_logbook(file)}
    entry_files = [file for file in files if str(file) not in logbooks]
    rules = _rules(contest, date, entry_files, logbooks.values())
    members = contests.read_teams(teams, rules) if teams else []
    logs, skipped = contests.read_entries(entry_files, rules)
    if not logs and (entry_files or not logbooks):
        raise MonitorError(next(iter(skipped.values()), "There are no logs in that folder."))
    monitors = {name: stored.contacts(drafts=True) for name, stored in logbooks.items()}
    if not logs:
        logs, monitors = _logs_from_the_air(rules, list(logbooks.values())), {}
    results = contests.Results(rules, contests.cross_check(rules, logs, monitors), members)
    for reason in skipped.values():
        tell(f"Left out: {reason}")
    left_out = [{"file": str(file), "reason": reason} for file, reason in skipped.items()]
    _print(json.dumps(results.as_json() | {"skipped": left_out}) if as_json else results.as_text())
    if output:
        _save_all(output, results.files(), entry_files)
    elif not as_json:
        tell("Add --output FOLDER for each entrant's report and the certificates.")


def export(
    file: Annotated[Path, typer.Argument(metavar="LOGBOOK", help="A logbook, or a log to convert.")],
    format: Annotated[Format, typer.Option(case_sensitive=False, help="The kind of file to write.")],
    call: Annotated[str | None, typer.Option(metavar="CALL", help="Whose entry. By default, your own.")] = None,
    drafts: Annotated[bool, typer.Option("--drafts", help="Include contacts that are not confirmed.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="By default, standard output.")
    ] = None,
    contest: ContestOption = None,
    date: DateOption = None,
    header: HeaderOption = None,
) -> None:
    """Write one station's entry."""
    if format is Format.PDF and not output and sys.stdout.isatty():
        raise MonitorError("A PDF cannot be shown in a terminal. Name a file with -o.")
    if is_logbook(file):
        stored = read_logbook(file)
        rules = _rules(contest, date, [], [stored])
        log = _entry_in(replace(stored, contest=rules), call, drafts)
    else:
        rules = _rules(contest, date, [file])
        log = contests.read_log(file, rules)
        log = replace(log, call=contests.normalise_call(call)) if call else log
    if not log.call:
        raise MonitorError(f"{file} does not say whose log it is. Add --call.")
    log = _with_headers(rules, log, header)
    entry = contests.write_entry(rules, log, format)
    if output:
        _save(output, entry, [file])
    else:
        typer.echo(entry, nl=False)
    _tell_of_entry(contests.score_log(rules, log))


def _rules(
    name: str | None, date: datetime | None, logs: Sequence[Path], logbooks: Iterable[StoredLog] = ()
) -> Contest:
    monitored = [stored.contest for stored in logbooks]
    rules = contests.load_contest(name) if name else monitored[0] if monitored else contests.contest_of(logs)
    for other in monitored:
        if [field.name for field in other.exchange] != [field.name for field in rules.exchange]:
            raise MonitorError(f"A logbook of {other.id} does not hold the exchange of {rules.id}.")
    return rules.held_on(date.date()) if date else rules


def _with_headers(rules: Contest, log: Log, settings: Sequence[str] | None) -> Log:
    headers = {}
    for setting in settings or ():
        if not (match := re.fullmatch(r"\s*([A-Za-z][A-Za-z0-9-]*)\s*[=:](.*)", setting)) or "QSO" in match[1].upper():
            raise typer.BadParameter(
                f"write {setting!r} as TAG=VALUE, such as CATEGORY-POWER=LOW.", param_hint="--header"
            )
        headers[match[1].upper()] = match[2].strip()
    codes = [category.code.upper() for category in rules.categories]
    if "CATEGORY" in headers and headers["CATEGORY"].upper() not in codes:
        raise MonitorError(f"The categories of {rules.id} are: {', '.join(codes) or 'none'}.")
    return replace(log, headers={**log.headers, **headers})


def _files_in(paths: Sequence[Path]) -> list[Path]:
    files = []
    for path in paths:
        try:
            inside = sorted(path.iterdir())
        except NotADirectoryError:
            files.append(path)
        except OSError as error:
            raise MonitorError(f"Cannot read {path}: {error.strerror}.") from None
        else:
            files += [file for file in inside if file.is_file() and not file.name.startswith((".", "~$"))]
    return list({file.resolve(): file for file in files}.values())


def _logs_from_the_air(rules: Contest, logbooks: Sequence[StoredLog]) -> list[Log]:
    if len(logbooks) > 1:
        raise MonitorError("Give the entries to check, or else one logbook alone to rank the stations that it heard.")
    tell("No entries were given, so these are the scores as heard, drafts included: a lower bound.")
    own = logbooks[0].station
    board = contests.leaderboard(rules, logbooks[0].contacts(drafts=True), {own.call: own.headers(own.call)})
    return [result.log for result in board.scores]


def _entry_in(stored: StoredLog, call: str | None, drafts: bool) -> Log:
    heard = sorted({name for row in stored.rows if row.status != "rejected" for name in row.calls if name})
    choices = f"It has {', '.join(heard[:20])}{' and more' if heard[20:] else ''}." if heard else "It has no contacts."
    if not (call := call or stored.station.call):
        raise MonitorError(f"Say whose entry to write, with --call. {choices}")
    with_drafts = stored.entry(call, drafts=True)
    if not with_drafts.qsos and with_drafts.call != stored.station.call:
        raise MonitorError(f"The logbook has no contact of {with_drafts.call}. {choices}")
    log = stored.entry(with_drafts.call, drafts)
    if unconfirmed := len(with_drafts.qsos) - len(log.qsos):
        tell(f"Drafts left out: {unconfirmed}. Confirm them with `hamscribe open`, or add --drafts.")
    return log


def _tell_of_entry(result: contests.Score) -> None:
    for problem in result.log.problems:
        tell(f"Line {problem.line} is left out: {problem.reason}.")
    for row in result.rows:
        if row.status == "invalid":
            tell(f"Not claimed: {row.qso.call or 'a contact'} at {row.qso.time:%H:%M} UTC, {row.reason}.")
    for notice in result.notices:
        tell(notice)
    tell(f"{result.call} scores {result.arithmetic}.")


def _save_all(folder: Path, files: Iterable[tuple[str, bytes]], sources: Sequence[Path]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MonitorError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    for name, content in files:
        _save(folder / name, content, [source for source in sources if source.name == name])
    tell(f"The reports are in {folder}.")


def _save(path: Path, content: bytes, sources: Sequence[Path]) -> None:
    if is_logbook(path):
        raise MonitorError(f"{path} is a logbook, and was left as it is. Name another file.")
    try:
        if path.exists() and any(map(path.samefile, sources)):
            raise MonitorError(f"{path} is a log that was just read, and was left as it is. Name another place.")
        path.write_bytes(content)
    except OSError as error:
        raise MonitorError(f"Cannot write {path}: {error.strerror}.") from None


def _print(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"  # A Windows pipe cannot take every name.
    print(text.rstrip("\n").encode(encoding, "replace").decode(encoding), flush=True)
