"""What `check` finds, and who a change affects."""

from collections.abc import Mapping

from msgspec import Struct, field

from pairofcleats.events import ChunkEvent

LEVELS = ("error", "warning", "info")


class Use(Struct, frozen=True, gc=False, order=True):
    """A place that calls or imports a symbol. A caller's `line` is where `symbol` starts."""

    file: str
    line: int
    symbol: str | None
    test: bool


class Impact(Struct, frozen=True):
    callers: tuple[Use, ...] = ()
    importers: tuple[Use, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.callers or self.importers)


Impacts = Mapping[ChunkEvent, Impact]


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
