"""How long to wait for an embedding endpoint, and when to give up."""

import time
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz
from typing import NamedTuple

_FIRST_WAIT = 0.25
_LONGEST_WAIT = 30
_RETRIES_OF_A_FAULT = 5


class Patience(NamedTuple):
    """Seconds for one answer, and for a request with all its retries."""

    answer: float
    total: float


# Providers count their limits by the minute, and several workers may be waiting for the same one.
FOR_A_SYNC = Patience(answer=120, total=180)
FOR_A_QUERY = Patience(answer=10, total=2)


class Retries:
    """The waits between the attempts at one request."""

    def __init__(self, patience: Patience) -> None:
        self._left = patience.total
        self._since = time.monotonic()
        self._backoff = _FIRST_WAIT
        self._faults = 0

    def wait(self, *, is_rate_limit: bool = False, asked: float | None = None) -> bool:
        """Sleeps until the next attempt is due. False, at once, if there is to be none."""
        self._faults += not is_rate_limit and asked is None
        seconds = max(asked or 0, self._backoff)
        self._backoff = min(2 * self._backoff, _LONGEST_WAIT)
        self._left -= time.monotonic() - self._since + seconds
        if self._left < 0 or self._faults > _RETRIES_OF_A_FAULT:
            return False
        time.sleep(seconds)
        self._since = time.monotonic()
        return True


def asked_wait(headers: Mapping[str, str]) -> float | None:
    """`Retry-After` in seconds. It may be a fraction or a date, and nonsense counts as absent."""
    value = headers.get("Retry-After", "")
    try:
        seconds = float(value)
    except ValueError:
        try:
            date = parsedate_tz(value)
            return max(0, mktime_tz(date) - time.time()) if date else None
        except (ValueError, OverflowError):
            return None
    return seconds if seconds >= 0 else None
