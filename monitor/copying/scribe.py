"""Turns a session's transcripts into draft contacts."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress

from contests import Contest
from monitor.copying.census import Census
from monitor.copying.drafting import Pool
from monitor.copying.following import Follower, values_before
from monitor.copying.knowledge import Knowledge
from monitor.copying.reading import Page, copy_of, segmenters
from monitor.copying.records import Contact, Copy, HeardOver, Lesson, Operator, Roster
from monitor.copying.turns import Turn

# Evidence is pooled over a span of overs and a margin on each side, so that a weekend costs no more than an evening.
POOLED_OVERS, POOLED_MARGIN = 800, 400


def _order(page: Page) -> tuple[float, int]:
    return page.over.start_s, page.over.frequency_hz


class Scribe:
    """Not thread-safe. What it drafts follows from its inputs alone, so a stored session is fed in again to resume."""

    def __init__(self, contest: Contest, roster: Roster | None = None) -> None:
        self._knowledge = Knowledge.of(contest, roster or {})
        self._lessons: tuple[Lesson, ...] = ()
        self._segmenters = segmenters(self._knowledge.kinds)
        self._pages: list[Page] = []  # In time order.
        self._by_id: dict[int, Page] = {}
        self._copies: dict[int, Copy] = {}
        self._follower = Follower(Census(self._knowledge.calls))
        self._pools: dict[int, Pool] = {}  # Of the latest spans, which every new over changes.
        self._pooled: dict[int, tuple[object, list[Contact]]] = {}  # Each span's drafts, after what they came from.
        self._contacts: tuple[Contact, ...] | None = None

    def hear(self, over: HeardOver) -> None:
        """Add an over, in any order. An id that is already known is replaced, as when a hearing is added."""
        if earlier := self._by_id.get(over.id):
            self._remove(earlier)
        page = self._by_id[over.id] = Page(over, self._segmenters)
        self._copies.pop(over.id, None)
        index = bisect_left(self._pages, _order(page), key=_order)
        # The receiver may also catch, overloaded, what the operator says into the microphone.
        twins = [other for other in self._pages[max(0, index - 3) : index + 3] if _is_twin(other.over, over)]
        if twins and not over.own:
            return
        for twin in twins:
            self._remove(twin)
        index = bisect_left(self._pages, _order(page), key=_order)
        self._pages.insert(index, page)
        self._changed_from(index)

    def operate(self, history: Sequence[Operator]) -> None:
        """Set all that is known of the user's own station."""
        knowledge = self._knowledge.operated_by(history)
        if knowledge.operator_call != self._knowledge.operator_call:
            self._changed_from(0)
        if knowledge.operators != self._knowledge.operators:
            self._knowledge, self._pools, self._pooled, self._contacts = knowledge, {}, {}, None

    def teach(self, lessons: Sequence[Lesson]) -> None:
        """Set all that the operator has decided so far."""
        if tuple(lessons) != self._lessons:
            self._lessons, self._contacts = tuple(lessons), None

    def contacts(self) -> tuple[Contact, ...]:
        """Every draft, in time order. Any of them may differ from last time."""
        if self._contacts is None:
            self._contacts = tuple(self._drafts(self._follower.turns(self._pages, self._knowledge)))
        return self._contacts

    def copy(self, over_id: int) -> Copy:
        """Read with what had been heard before it, so that it does not change later."""
        if over_id not in self._copies:
            page = self._by_id[over_id]
            end = bisect_left(self._pages, _order(page), key=_order) + 1
            claims = page.claims(values_before(self._pages, end, self._knowledge))
            self._copies[over_id] = copy_of(claims, self._knowledge.rovers)
        return self._copies[over_id]

    def _remove(self, page: Page) -> None:
        with suppress(ValueError):  # A twin was never put in.
            index = self._pages.index(page, bisect_left(self._pages, _order(page), key=_order))
            self._changed_from(index)
            del self._pages[index]

    def _changed_from(self, index: int) -> None:
        self._follower.forget_from(index)
        self._contacts = None

    def _lessons_during(self, start_s: float, end_s: float) -> list[Lesson]:
        firsts = ((lesson, self._by_id.get(lesson.overs[0])) for lesson in self._lessons if lesson.overs)
        return [lesson for lesson, page in firsts if page and start_s <= page.over.start_s <= end_s]

    def _drafts(self, turns: list[Turn]) -> Iterator[Contact]:
        for first in range(0, len(turns), POOLED_OVERS):
            pooled = turns[max(0, first - POOLED_MARGIN) : first + POOLED_OVERS + POOLED_MARGIN]
            lessons = self._lessons_during(pooled[0].page.over.start_s, pooled[-1].page.over.start_s)
            if first not in self._pooled or self._pooled[first][0] != (pooled, lessons):
                ids = {turn.page.over.id for turn in turns[first : first + POOLED_OVERS]}
                contacts = self._pools.setdefault(first, Pool(self._knowledge)).contacts(pooled, lessons)
                self._pooled[first] = (pooled, lessons), [contact for contact in contacts if contact.overs[0] in ids]
            if first + POOLED_OVERS + 2 * POOLED_MARGIN < len(turns):
                self._pools.pop(first, None)
            yield from self._pooled[first][1]


def _is_twin(one: HeardOver, other: HeardOver) -> bool:
    shared_s = min(one.end_s, other.end_s) - max(one.start_s, other.start_s)
    longer_s = max(one.end_s - one.start_s, other.end_s - other.start_s)
    return one.own != other.own and one.frequency_hz == other.frequency_hz and shared_s > longer_s / 2
