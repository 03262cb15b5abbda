"""Works out from a log who entered: category, power level and whereabouts."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from contests.calls import is_w_ve, plain, signs
from contests.contest import POWERS, Category, Contest
from contests.errors import ContestError, quoted
from contests.log import Log

# Cabrillo 2 has one CATEGORY line of these words where Cabrillo 3 has a header for each aspect.
_OLD_CATEGORY_WORDS = {
    "SINGLE-OP": {"OPERATOR": "SINGLE-OP"},
    "SINGLE-OP-ASSISTED": {"OPERATOR": "SINGLE-OP", "ASSISTED": "ASSISTED"},
    "SINGLE-OP-PORTABLE": {"OPERATOR": "SINGLE-OP", "STATION": "PORTABLE"},
    "MULTI-OP": {"OPERATOR": "MULTI-OP"},
    "CHECKLOG": {"OPERATOR": "CHECKLOG"},
    "MULTI-MULTI": {"OPERATOR": "MULTI-OP", "TRANSMITTER": "UNLIMITED"},
    **{f"MULTI-{n}": {"OPERATOR": "MULTI-OP", "TRANSMITTER": n} for n in ("ONE", "TWO", "LIMITED", "UNLIMITED")},
    **{
        word: {"STATION": word} for word in ("FIXED", "MOBILE", "PORTABLE", "ROVER", "ROVER-LIMITED", "ROVER-UNLIMITED")
    },
    **{word: {"BAND": word} for word in ("VHF-3-BAND", "VHF-FM-ONLY")},
    **{word: {"POWER": word} for word in POWERS},
}


@dataclass(frozen=True)
class Entrant:
    category: Category | None  # None where nothing tells it, as for most stations that were only heard.
    aspects: Mapping[str, str]  # Cabrillo's CATEGORY-* headers, by their last word.
    places: tuple[str, ...]  # Where it operated, in the order of arrival.
    home: str  # Which place earns no mobile bonus.
    location: str  # Section, state or province.
    in_host: bool
    notices: tuple[str, ...]

    @property
    def power(self) -> str:
        return self.aspects.get("POWER", "")

    @property
    def mobile(self) -> bool:
        return bool(self.category and self.category.mobile)

    @property
    def checklog(self) -> bool:
        return self.aspects.get("OPERATOR") == "CHECKLOG"


def entrant_of(contest: Contest, log: Log) -> Entrant:
    places = _places(contest, log)
    stated_home = _stated_home(contest, log)
    aspects = _aspects(contest, log, places)
    category = _category(contest, log, aspects)
    location = plain(log.headers.get("LOCATION") or log.headers.get("ARRL-SECTION", ""))
    in_host = False
    if contest.host:
        inside = {*contest.host_places, contest.host.value}
        in_host = not inside.isdisjoint(places or filter(None, [stated_home, location]))
        location = contest.host.value if in_host else next(iter(places), location)
    elif signs(log.call, "MM") or (log.call and not location and not is_w_ve(log.call)):
        location = "DX"
    home = stated_home or next(iter(places), "")
    notices = _notices(contest, log, category, aspects, places)
    if contest.bonus.per_place and category and category.mobile and home and not stated_home:
        notices.append(f"The log has no ADDRESS-COUNTY, so {home}, where it starts, is taken as home for the bonus.")
    return Entrant(category, aspects, places, home, location, in_host, tuple(notices))


def _places(contest: Contest, log: Log) -> tuple[str, ...]:
    if not (field := contest.place_field):
        return ()
    visits = sorted((qso.time, qso.sent[field.name]) for qso in log.qsos if field.name in qso.sent)
    return tuple(dict.fromkeys(place for _, place in visits))


def _stated_home(contest: Contest, log: Log) -> str:
    with suppress(ContestError, KeyError):
        if contest.place_field:
            return contest.place_field.normalise(plain(log.headers["ADDRESS-COUNTY"]).removesuffix(" COUNTY"))
    return ""


def _aspects(contest: Contest, log: Log, places: tuple[str, ...]) -> dict[str, str]:
    aspects: dict[str, str] = {}
    if signs(log.call, "R"):
        aspects["STATION"] = "ROVER"
    elif contest.host and (signs(log.call, "M") or len(places) > 1):
        aspects["STATION"] = "MOBILE"
    if contest.points.max_watts and (watts := _most_watts(log)):
        limits = contest.points.max_watts
        aspects["POWER"] = min(
            (level for level in limits if watts <= limits[level]), key=limits.__getitem__, default="HIGH"
        )
    for word in plain(log.headers.get("CATEGORY", "")).split():
        aspects |= _OLD_CATEGORY_WORDS.get(word, {})
    for tag, value in log.headers.items():
        if tag.startswith("CATEGORY-") and value.strip():
            aspects[tag.removeprefix("CATEGORY-")] = plain(value.strip().splitlines()[-1]).replace(" ", "-")
    return aspects


def _category(contest: Contest, log: Log, aspects: Mapping[str, str]) -> Category | None:
    stated = plain(log.headers.get("CATEGORY", ""))
    for named in (stated, stated.partition(" ")[0], _sent_category(contest, log)):
        for category in contest.categories:
            if named in (category.code.upper(), category.name.upper()):
                return category
    told = aspects or (log.source and not contest.category_field)  # An entry that says nothing gets the last category.
    for category in contest.categories:
        if category.signs:
            if signs(log.call, category.signs):
                return category
        elif told and all(aspects.get(tag) in values for tag, values in category.cabrillo.items()):
            return category
    return None


def _sent_category(contest: Contest, log: Log) -> str:
    sayings = {(qso.sent["category"], qso.time, qso.call) for qso in log.qsos if "category" in qso.sent}
    sent = Counter(code for code, _, _ in sorted(sayings))  # Neither repeated lines nor their order can tip a tie.
    return sent.most_common(1)[0][0] if sent and contest.category_field else ""


def _most_watts(log: Log) -> float:
    return max((qso.power_w or 0 for qso in log.qsos), default=0)


def _notices(
    contest: Contest, log: Log, category: Category | None, aspects: Mapping[str, str], places: tuple[str, ...]
) -> list[str]:
    notices = []
    power = aspects.get("POWER", "")
    if contest.points.power_factor and power not in contest.points.power_factor:
        stated = f"The power level {quoted(power)} is unknown" if power else "The log states no power level"
        notices.append(f"{stated}, so no power factor applies. Set CATEGORY-POWER to QRP, LOW or HIGH.")
    if category and category.max_watts and _most_watts(log) > category.max_watts:
        notices.append(f"The log shows {_most_watts(log):g} W, but {category.name} allows {category.max_watts:g} W.")
    if category and not category.mobile and len(places) > 1:
        notices.append(f"{category.name} is a fixed category, but the log sends {', '.join(places[:5])}.")
    return notices
