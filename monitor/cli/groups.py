"""Lets commands share their flags. Typer knows only a function's own parameters."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import is_dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Any


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """A parameter whose type is a dataclass stands for that class's fields, each a flag or another group."""

    @wraps(command)
    def flat(**flags: Any) -> None:
        _call(command, flags)

    parameters = [parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in _flags_of(command)]
    flat.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return flat


def _is_group(parameter: Parameter) -> bool:
    return isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation)


def _flags_of(function: Callable[..., Any]) -> Iterator[Parameter]:
    for parameter in signature(function).parameters.values():
        yield from _flags_of(parameter.annotation) if _is_group(parameter) else [parameter]


def _call(function: Callable[..., Any], flags: Mapping[str, Any]) -> Any:
    parameters = signature(function).parameters.values()
    return function(**{p.name: _call(p.annotation, flags) if _is_group(p) else flags[p.name] for p in parameters})
