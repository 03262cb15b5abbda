"""Saves the work that one reading of a session shares with the next."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """Makes each value when it is first looked up. Unlike a cache of fixed size, it holds just what is in use."""

    def __init__(self, make: Callable[[Key], Value]) -> None:
        self._make = make
        self._older: dict[Key, Value] = {}

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._older.pop(key) if key in self._older else self._make(key)
        return value

    def age(self) -> None:
        """Forget what has not been looked up since the last call."""
        self._older = dict(self)
        self.clear()
