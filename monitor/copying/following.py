"""Keeps the reading of the conversation up to date as overs arrive.

Every few overs, the latest ones are read again with hindsight and the result is kept. Those moments depend only on
the overs, never on when contacts were asked for, so a replay gives the same log at any speed.
"""

from collections.abc import Sequence
from itertools import groupby

from monitor.copying.census import Census
from monitor.copying.conversation import follow
from monitor.copying.knowledge import Knowledge
from monitor.copying.moves import Setting
from monitor.copying.reading import Page, Values, familiar_values
from monitor.copying.turns import Floor, Turn

STRIDE = 16  # Overs between kept readings.
HINDSIGHT = 64  # How many overs each kept reading takes up again.
MEMORY = 320  # How far back it looks for the stations that are about.


class Follower:
    def __init__(self, census: Census) -> None:
        self._census = census
        self._turns: list[Turn] = []
        self._kept: list[list[Turn]] = []  # The overs that each kept reading took up, as it left them.

    def forget_from(self, index: int) -> None:
        """The over at this index has changed, or another was put in its place."""
        if index < len(self._turns):
            del self._kept[index // STRIDE :]
            latest = self._kept[-1] if self._kept else []
            self._turns[len(self._kept) * STRIDE - len(latest) :] = latest

    def turns(self, pages: Sequence[Page], knowledge: Knowledge) -> list[Turn]:
        while len(self._turns) + STRIDE <= len(pages):
            self._kept.append(self._reread(pages, len(self._turns) + STRIDE, HINDSIGHT, knowledge))
            self._turns[len(self._kept) * STRIDE - len(self._kept[-1]) :] = self._kept[-1]
        if len(self._turns) == len(pages):
            return list(self._turns)
        latest = self._reread(pages, len(pages), 2 * STRIDE, knowledge)
        return [*self._turns[: len(pages) - len(latest)], *latest]

    def _reread(self, pages: Sequence[Page], end: int, count: int, knowledge: Knowledge) -> list[Turn]:
        """New turns for the `count` overs before `end`. The newest are read first, to meet their stations."""
        values = values_before(pages, end, knowledge)
        oldest = max(0, end - MEMORY)
        recent = self._turns[oldest:]
        for start in (max(0, len(self._turns) - 4), max(0, end - count)):
            known = self._census.take(recent).acquaintances()
            unheard = _is_operator_unheard(recent, pages[oldest:end], knowledge)
            setting = Setting(known, knowledge.operator_call, unheard)
            recent[start - oldest :] = _followed(recent[: start - oldest], pages[start:end], values, setting)
        return recent[start - oldest :]


def values_before(pages: Sequence[Page], end: int, knowledge: Knowledge) -> Values:
    own = [(knowledge.calls, knowledge.operator_call)] if knowledge.calls.prior(knowledge.operator_call) else []
    return familiar_values(pages[max(0, end - MEMORY) : end], own)


def _is_operator_unheard(turns: Sequence[Turn], pages: Sequence[Page], knowledge: Knowledge) -> bool:
    if not knowledge.operator_call or any(page.over.own for page in pages):
        return False
    namings = (naming for turn in turns for naming in turn.claims.namings)
    return not any(n.mention.value == knowledge.operator_call and n.self_odds > 2 for n in namings)


def _followed(before: Sequence[Turn], pages: Sequence[Page], values: Values, setting: Setting) -> list[Turn]:
    """Each channel has a conversation of its own."""

    def channel(page: Page) -> int:
        return page.over.frequency_hz

    floors = {channel(turn.page): turn.floor for turn in before}
    turns: dict[Page, Turn] = {}
    for frequency_hz, on_channel in groupby(sorted(pages, key=channel), channel):
        overs = [(page, page.claims(values)) for page in on_channel]
        turns |= {turn.page: turn for turn in follow(overs, floors.get(frequency_hz, Floor()), setting)}
    return [turns[page] for page in pages]
