"""What a logbook holds."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, NamedTuple

from contests.calls import base_call
from dsp.over import Fingerprint
from monitor.copying.records import Contact, Copy, Operator

Status = Literal["draft", "confirmed", "rejected"]
DEFAULT_MODE = "FM"


@dataclass(frozen=True)
class Heading:
    """What is settled when a session begins."""

    uuid: str
    started_at: datetime
    contest: str
    rules: str  # The text of the rules file, so that the logbook needs no other file.


@dataclass(frozen=True)
class Station:
    """The user's own station. Its history is empty while they only monitor."""

    history: tuple[Operator, ...] = ()
    category: str = ""  # The entry's category, where the exchange does not carry it.
    assisted: bool = False  # The operator chose to see every station, although the rules ban assistance.

    @property
    def call(self) -> str:
        return self.history[-1].call if self.history else ""

    def has_call(self, call: str) -> bool:
        """With or without a suffix such as /R."""
        return bool(call) and base_call(call) == base_call(self.call)

    def headers(self, call: str) -> dict[str, str]:
        """What is known of a station's entry besides its contacts, by Cabrillo tag."""
        return {"CATEGORY": self.category} if self.category and self.has_call(call) else {}


@dataclass(frozen=True)
class Reception:
    """One receiver's catch of an over."""

    fingerprint: Fingerprint = field(default_factory=Fingerprint)
    site: str = ""  # Empty for this machine's own receiver.
    key: str = ""  # The site's name for the over, by which a second delivery is known.


@dataclass(frozen=True)
class LoggedOver:
    """An over without its audio, which stays on disk."""

    id: int
    start_s: float
    end_s: float
    frequency_hz: int
    mode: str = DEFAULT_MODE
    doubled: bool = False
    own: bool = False  # From the operator's microphone.
    receptions: tuple[Reception, ...] = (Reception(),)
    copy: Copy | None = None  # None until it is transcribed.


@dataclass(frozen=True)
class Row:
    """One line of the log: a contact, and what the operator has made of it."""

    id: int
    contact: Contact
    mode: str = DEFAULT_MODE
    status: Status = "draft"
    edited: bool = False
    drafted: Contact | None = None  # The draft that the operator first decided on. None for a row added by hand.
    flag: str = ""  # Later evidence against the operator's decision, in words.
    dismissed_flag: str = ""  # A flag that the operator has seen and overruled.

    @property
    def held(self) -> bool:
        """Whether the row is the operator's, so that nothing automatic may change it."""
        return self.edited or self.status != "draft"

    @property
    def calls(self) -> tuple[str, str]:
        first, second = self.contact.stations
        return first.call, second.call


@dataclass(frozen=True)
class Change:
    id: int
    before: Row | None  # None for a new row.
    after: Row | None  # None for a row that is gone.


Changes = tuple[Change, ...]


@dataclass(frozen=True)
class Decision:
    """One act of the operator's, with what it takes to undo it."""

    label: str
    time: datetime
    changes: Changes = ()
    station_before: Station | None = None
    station_after: Station | None = None


class TranscriptKey(NamedTuple):
    over_id: int
    reception: int = 0
    opinion: int = 0  # 1 is the second recogniser's.
