"""What `check` finds, and who a change affects."""

from collections.abc import Mapping

from msgspec import Struct, field

from pairofcleats.events import ChunkEvent

LEVELS = ("error", "warning", "info")


class Use(Struct, frozen=True, gc=False, order=True):
    """A place that uses a symbol. `line` is where `symbol` starts, and `at` has its first use."""

    file: str
    line: int
    symbol: str | None
    test: bool
    at: int = 0


class Impact(Struct, frozen=True):
    """`references` name a symbol without calling it. `indirect` calls go through a base type or an
    interface. `possible` ones have its name, and a target that could not be told.
    """

    callers: tuple[Use, ...] = ()
    importers: tuple[Use, ...] = ()
    references: tuple[Use, ...] = ()
    indirect: tuple[Use, ...] = ()
    possible: tuple[Use, ...] = ()

    def __bool__(self) -> bool:
        return any((self.callers, self.importers, self.references, self.indirect, self.possible))


Impacts = Mapping[ChunkEvent, Impact]


class User(Struct, frozen=True):
    """`how` is `call`, `indirect`, `possible`, `reference` or `import`. `line` has the use."""

    how: str
    file: str
    line: int
    symbol: str | None
    test: bool
    users: tuple["User", ...]


class Subject(Struct, frozen=True, rename="camel"):
    """A symbol and its users. Unless it `is_traced`, its language has no graph to find them in."""

    file: str
    line: int
    symbol: str
    is_traced: bool
    users: tuple[User, ...]


class Selection(Struct, frozen=True):
    """The `tests` to run, of a `total`. With any `reasons`, that is all of them."""

    tests: tuple[str, ...]
    total: int
    reasons: tuple[str, ...]


class Finding(Struct, frozen=True, kw_only=True):
    """`line` is in the newer version. For what is gone, it is the line that it had in the older.

    `head_line` is the nearest line in the newer version, for a finding on a symbol.
    """

    rule: str
    level: str
    file: str | None
    line: int | None
    symbol: str | None
    message: str
    fingerprint: str
    impact: Impact = Impact()
    deprecated: bool = False
    head_line: int | None = field(default=None, name="headLine")


class Bump(Struct, frozen=True, kw_only=True):
    """Of one package. `needed` and `made` are `major`, `minor`, `patch` or `none`."""

    package: str
    manifest: str | None
    before: str | None
    after: str | None
    needed: str
    made: str
    ok: bool


class CheckResult(Struct, frozen=True, kw_only=True):
    """`ok` says that no finding reaches the failing level. The baseline hid `accepted` more."""

    ok: bool
    findings: tuple[Finding, ...]
    accepted: int = 0
    # The fingerprints in the baseline that match no finding.
    stale: tuple[str, ...] = ()
    bumps: tuple[Bump, ...] = ()


def reaches(level: str, threshold: str) -> bool:
    """No level reaches the threshold `never`."""
    return threshold in LEVELS and LEVELS.index(level) <= LEVELS.index(threshold)
