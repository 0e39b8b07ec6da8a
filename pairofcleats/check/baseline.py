"""The baseline: findings that have been accepted, in a file that is reviewed like code."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Generic, TypeVar

import msgspec

from pairofcleats import jsontext
from pairofcleats.cache.durable import replace_file
from pairofcleats.errors import CorruptIndex, InvalidRequest, too_new
from pairofcleats.findings import Finding

BASELINE_VERSION = 1


class _Accepted(msgspec.Struct, omit_defaults=True, kw_only=True):
    """Only `fingerprint` counts. The rest is for the reviewer, and `reason` is theirs to write."""

    rule: str = ""
    file: str | None = None
    message: str = ""
    fingerprint: str
    reason: str = ""


class _Key(msgspec.Struct):
    """All that a check decodes of an entry, so that the encoding of a reason cannot fail it."""

    fingerprint: str
    file: str | None = None


_Entry = TypeVar("_Entry", _Accepted, _Key)


class _Baseline(msgspec.Struct, Generic[_Entry]):
    version: int
    findings: list[_Entry]


def can_accept(finding: Finding) -> bool:
    """Accepting that a whole diff could not tell would hide every later one that cannot."""
    return finding.rule != "incomplete-diff" or finding.file is not None


def read_baseline(path: Path) -> dict[str, str | None]:
    """Each fingerprint, with its file."""
    entries = _read(path, _Baseline[_Key])
    if entries is None:
        raise InvalidRequest(
            f"The baseline {path} does not exist. Create it with --update-baseline."
        )
    return {key: entry.file for key, entry in entries.items()}


def write_baseline(
    path: Path, findings: Iterable[Finding], known_as: Callable[[Finding], set[str]]
) -> None:
    stored = _read(path, _Baseline[_Accepted]) or {}
    reasons = {key: entry.reason for key, entry in stored.items()}
    entries = [
        _Accepted(
            rule=f.rule,
            file=f.file,
            message=f.message,
            fingerprint=f.fingerprint,
            reason=reasons.get(f.fingerprint) or max(reasons.get(key, "") for key in known_as(f)),
        )
        for f in sorted(
            filter(can_accept, findings),
            key=lambda f: (f.file or "", f.symbol or "", f.rule, f.fingerprint),
        )
    ]
    replace_file(path, jsontext.pretty(_Baseline(BASELINE_VERSION, entries)))


def _read(path: Path, shape: type[_Baseline[_Entry]]) -> dict[str, _Entry] | None:
    try:
        baseline = jsontext.read_document(path, shape)
    except CorruptIndex as error:
        raise InvalidRequest(f"{error.problem}. Correct the baseline, or delete it.") from None
    if baseline is None:
        return None
    if baseline.version > BASELINE_VERSION:
        raise too_new(path, baseline.version, BASELINE_VERSION)
    return {entry.fingerprint: entry for entry in baseline.findings}
