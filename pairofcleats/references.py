"""The uses of names in a definition's code, and the local variables that they may mean.

A route says how a value is reached, in steps that dots part. A step is a name, `()` for the
result of a call, or `[]` for an element. `shelf.items.[].price` is one, and so is `Shelf.()` for
any expression that is evidently a `Shelf`. A route that cannot be told starts with `?`.
Offsets count bytes, and are only for comparing with each other.
"""

from msgspec import Struct

from pairofcleats.declarations import Type

CALLED, ELEMENT, UNKNOWN = "()", "[]", "?"
# The name of a `Local` that stands for what a function with no declared result returns.
RETURNED = "(returned)"


class Argument(Struct, frozen=True, gc=False, array_like=True):
    """`name` is its keyword or label, or `*` if it spreads to any number of arguments."""

    route: str
    name: str = ""


class Reference(Struct, frozen=True, gc=False, array_like=True):
    """A call of `route`, or among a symbol's `reads`, any other use of it."""

    route: str
    line: int
    offset: int
    arguments: tuple[Argument, ...] = ()


class Local(Struct, frozen=True, gc=False, array_like=True):
    """A variable that hides other things of its name from `start` up to `end`.

    It has its value from `bound_at` on. A name with a dot, as `self.x`, is that of a field.
    """

    name: str
    start: int
    end: int
    type: Type | None = None
    value: str = UNKNOWN
    bound_at: int = 0

    def hides(self, name: str, offset: int) -> bool:
        return name == self.name and self.start <= offset < self.end
