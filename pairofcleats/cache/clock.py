"""Timestamps. `SOURCE_DATE_EPOCH` fixes them."""

import os
from datetime import UTC, datetime

from pairofcleats.errors import InvalidRequest


def now() -> datetime:
    fixed = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(fixed), UTC) if fixed else datetime.now(UTC)
    except (ValueError, OverflowError, OSError):
        raise InvalidRequest(
            f'SOURCE_DATE_EPOCH is "{fixed}". Set it to whole seconds since 1970, or unset it.'
        ) from None


def timestamp() -> str:
    return now().isoformat(timespec="milliseconds").replace("+00:00", "Z")


def seconds(stamp: str) -> float:
    """Seconds since 1970. A stamp that cannot be read counts as the oldest."""
    try:
        moment = datetime.fromisoformat(stamp)
    except ValueError:
        return 0
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def age_in_days(stamp: str) -> float:
    return (now().timestamp() - seconds(stamp)) / 86_400
