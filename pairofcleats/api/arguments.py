"""Checks and defaults for the arguments of the public functions."""

import warnings
from collections.abc import Iterable
from typing import TypeVar

from pairofcleats.errors import InvalidRequest

T = TypeVar("T")

_LARGEST = 1 << 53


def given(argument: T | None, setting: T) -> T:
    """An argument wins over the settings file."""
    return setting if argument is None else argument


def as_list(values: str | Iterable[str]) -> list[str]:
    return [values] if isinstance(values, str) else list(values)


def warn_in_python(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def require_counts(**counts: float | None) -> None:
    for name, value in counts.items():
        if value is not None and not 0 <= value <= _LARGEST:
            option = "--" + name.replace("_", "-")
            raise InvalidRequest(f"{option} is {value}. Give a number from 0 to 2^53.")
