"""The numbers of an enum's cases, where one without a value follows the one before."""

import re
from collections.abc import Iterator

from pairofcleats.languages.contracts import Break, Side, declared

_SHIFT = re.compile(r"\(?(\w+) *<< *(\d{1,3})\)?")


def renumbered(was: Side, now: Side) -> Iterator[Break]:
    old, new = _values(was), _values(now)
    for name in (each for each in old if each in new and old[each] != new[each]):
        # An expression may come to the same value in another way.
        is_sure = all(isinstance(v, int) or v.startswith('"') for v in (old[name], new[name]))
        problem = f"changed its value from {old[name]} to {new[name]}"
        if "internal" not in declared(was.members()[name]).marks:
            yield Break("value-changed", "", problem, not is_sure, name)


def _values(side: Side) -> dict[str, int | str]:
    values: dict[str, int | str] = {}
    last: int | str = -1
    for name, chunk in side.members().items():
        if chunk.kind == "ConstantDeclaration":
            written = declared(chunk).value
            following = last + 1 if isinstance(last, int) else f"{last[:100]} + 1"
            last = values[name] = values.get(written, _number(written)) if written else following
    return values


def _number(written: str) -> int | str:
    plain = re.sub(r"(?<=[\da-fA-F])_?([iu](\d+|size)|[uUlL]+)$", "", written.replace("- ", "-"))
    try:
        shift = _SHIFT.fullmatch(plain)
        return int(shift[1], 0) << int(shift[2]) if shift else int(plain, 0)
    except ValueError:
        return written.replace("'", '"')
