"""Pairs the records of a data file, such as its documents, so that keys match within a record."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable

from pairofcleats.compare.v2.items import Item

Records = dict[int, list[Item]]


def name_in_record(old: list[Item], new: list[Item]) -> Callable[[Item], Hashable]:
    """What is equal for two items that have the same name in the same record."""
    was, now = _records(old), _records(new)
    if len(was) < 2 and len(now) < 2:
        return lambda item: item.name
    partners = _partners(was, now)
    places = {item: record for record, items in was.items() for item in items}
    places |= {item: partners.get(record, -record) for record in now for item in now[record]}
    return lambda item: (item.name, places.get(item))


def _records(items: list[Item]) -> Records:
    records: Records = {}
    for item in items:
        if item.chunk.symbol and item.chunk.symbol.record:
            records.setdefault(item.chunk.symbol.record, []).append(item)
    return records


def _partners(was: Records, now: Records) -> dict[int, int]:
    """By the newer record, the older: an equal one, the one most like it, or the next in order."""
    partners: dict[int, int] = {}
    _pair_by(lambda items: tuple((each.name, each.body) for each in items), was, now, partners)
    old, new = _unique_values(was), _unique_values(now)
    votes = Counter((old[value], record) for value, record in new.items() if value in old)
    taken = set(partners.values())
    # In a tie, the value that comes first in a record decides. That is often its name.
    first = {
        (old.get(value), record): at for at, (value, record) in reversed([*enumerate(new.items())])
    }
    for older, newer in sorted(votes, key=lambda pair: (-votes[pair], first[pair])):
        if newer not in partners and older not in taken:
            partners[newer] = older
            taken.add(older)
    _pair_by(lambda items: items[0].name, was, now, partners)
    return partners


def _pair_by(
    key: Callable[[list[Item]], Hashable], was: Records, now: Records, partners: dict[int, int]
) -> None:
    taken = set(partners.values())
    waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
    for record in (each for each in was if each not in taken):
        waiting[key(was[record])].append(record)
    for record, items in now.items():
        if record not in partners and (candidates := waiting[key(items)]):
            partners[record] = candidates.popleft()


def _unique_values(records: Records) -> dict[Hashable, int]:
    values = [((i.name, i.body), record) for record, items in records.items() for i in items]
    counts = Counter(value for value, _ in values)
    return {value: record for value, record in values if counts[value] == 1}
