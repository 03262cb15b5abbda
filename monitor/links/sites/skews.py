"""Brings the times of all sites onto one scale, from the transmissions that two of them share."""

from bisect import bisect, insort
from collections import defaultdict
from statistics import median
from typing import NamedTuple

SLACK_S = 0.5  # By which two squelches may disagree.
VOTES = 7
SETTLED_VOTES = 3


class _Match(NamedTuple):
    at_s: float
    lead_s: float  # Of the first site of a pair over the second.


class Skews:
    """The matches nearest in time vote, since one may be false (a voice keyer repeats itself) and a clock may step."""

    def __init__(self) -> None:
        self._sites: dict[str, None] = {}  # In order of precedence.
        self._matches: dict[tuple[str, str], list[_Match]] = defaultdict(list)

    def match(self, site: str, start_s: float, earlier_site: str, earlier_start_s: float) -> bool:
        """Learn from one key-down, as each of two sites timed it. False if it stands alone against a settled skew."""
        self._sites |= dict.fromkeys([earlier_site, site])
        (first, first_s), (second, second_s) = sorted([(site, start_s), (earlier_site, earlier_start_s)])
        matches, match = self._matches[first, second], _Match(start_s, first_s - second_s)
        insort(matches, match)
        leads_s = _leads_around(matches, start_s)
        return len(_party(leads_s, match.lead_s)) > 1 or _vote(leads_s)[0] < SETTLED_VOTES

    def ahead_s(self, at_s: float) -> dict[str, float]:
        """How far each site's times are out, around then. This machine's own are right, or else the first site's."""
        links = [(*_vote(_leads_around(matches, at_s)), *pair) for pair, matches in self._matches.items()]
        links += [(votes, -lead_s, second, first) for votes, lead_s, first, second in links]
        ahead_s: dict[str, float] = {}
        for site in sorted(self._sites, key=bool):
            ahead_s.setdefault(site, 0.0)
            while onward := [link for link in links if link[3] in ahead_s and link[2] not in ahead_s]:
                _, lead_s, new, known = max(onward)
                ahead_s[new] = ahead_s[known] + lead_s
        return ahead_s


def _leads_around(matches: list[_Match], at_s: float) -> list[float]:
    place = bisect(matches, (at_s,))
    around = sorted(matches[max(0, place - VOTES) : place + VOTES], key=lambda match: abs(match.at_s - at_s))
    return [match.lead_s for match in around[:VOTES]]


def _party(leads_s: list[float], lead_s: float) -> list[float]:
    return [other for other in leads_s if abs(other - lead_s) <= SLACK_S]


def _vote(leads_s: list[float]) -> tuple[int, float]:
    """How many agree, and on what lead. Of equal parties, the smaller lead wins."""
    largest = max((_party(leads_s, lead_s) for lead_s in sorted(leads_s, key=abs)), key=len)
    return len(largest), median(largest)
