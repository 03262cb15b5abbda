"""Where a conversation stands, and one over's place in it."""

from enum import IntEnum, auto
from typing import NamedTuple

from monitor.copying.claims import Claims, Statement
from monitor.copying.reading import Page

NOBODY = ""  # The empty side, while a station calls alone.
UNNAMED = "?"  # A station whose call was not copied.


class Role(IntEnum):
    """What a call or an exchange in an over is to its speaker."""

    OWN = auto()
    PARTNERS = auto()
    NEITHER = auto()


class Side(NamedTuple):
    call: str = NOBODY
    spoke: Page | None = None  # Its last over.
    sent: Statement | None = None  # The last exchange that it sent in this contact.


class Floor(NamedTuple):
    """Who holds the channel."""

    last: Side = Side()  # The side that spoke last.
    other: Side = Side()
    closed: bool = True  # Their contact is over, or never began.
    asked: bool = False  # The last over wanted a repeat.
    end_s: float = -1e9


class Turn(NamedTuple):
    page: Page
    claims: Claims
    floor: Floor  # After this over. Unless it is an aside, `floor.last` spoke it.
    aside: bool  # Said by a bystander.
    begins: bool  # The first over of a new pair of stations, or of one that calls alone.
    naming_roles: tuple[Role, ...]
    statement_roles: tuple[Role, ...]
