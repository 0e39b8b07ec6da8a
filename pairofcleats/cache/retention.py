"""What a prune decides about each thing, and why."""

from typing import NamedTuple

from pairofcleats.cache import clock


class Verdict(NamedTuple):
    """`reason` is a phrase that can follow "kept" or "removed"."""

    keeps: bool
    reason: str


def by_rank_and_age(rank: int, created_at: str, count: int, days: float, noun: str = "") -> Verdict:
    """Keeps the newest `count`, of which the first has rank 0, and all younger than `days`."""
    newest = f"among the newest {count:,} {noun}".rstrip()
    age = f"{days:g} day" + "s" * (days != 1)
    if rank < count:
        return Verdict(True, newest)
    if days and clock.age_in_days(created_at) < days:
        return Verdict(True, f"younger than {age}")
    return Verdict(False, f"not {newest}" + f", and at least {age} old" * bool(days))
