"""`package.json`."""

from collections.abc import Iterator
from typing import Any

from pairofcleats.languages.manifests import convert, json_table
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer

_SCOPES = {
    "dependencies": "runtime",
    "devDependencies": "dev",
    "peerDependencies": "peer",
    "optionalDependencies": "optional",
}


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    document = json_table(text)
    dependencies = [
        Dependency(name, version, scope)
        for key, scope in _SCOPES.items()
        for name, version in convert(document.get(key) or {}, dict[str, str], key).items()
    ]
    return document.get("name"), document.get("version"), dependencies


def _offer(text: str) -> Offer:
    document = json_table(text)
    if document.get("private") in (True, "true"):
        return Offer(withheld='package.json says "private"')
    exports = document.get("exports")
    if not (isinstance(exports, dict) and any(key.startswith(".") for key in exports)):
        older = [document.get(key) for key in ("source", "types", "typings", "module", "main")]
        exports = {".": older if exports is None else exports}
    entries = [(name, target) for name, value in exports.items() for target in _targets(value)]
    return Offer(entries=tuple(dict.fromkeys(entries)))


def _targets(value: object) -> Iterator[str]:
    """Under every condition."""
    if isinstance(value, str):
        yield value.removeprefix("./")
    for each in (
        value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    ):
        yield from _targets(each)


ECOSYSTEM = Ecosystem(_read, offer=_offer, shifts_at_zero=True)
