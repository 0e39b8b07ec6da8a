"""`package.json`."""

import re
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
_CODE = re.compile(r"(?<!\.d)\.[mc]?[jt]sx?$")
# A folder that is named for CommonJS gets a package.json of its own when it is built.
_NOT_BY_TYPE = re.compile(r"\b(cjs|commonjs)/|\.(?![jt]sx?$)[^./]+$|\.d\.ts$")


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
    loaded = exports
    if not (isinstance(exports, dict) and any(key.startswith(".") for key in exports)):
        # One that has no name either only says how its folder's files are loaded.
        main = document.get("main") or ("index.js" if document.get("name") else None)
        loaded = {".": main if exports is None else exports}
        older = [document.get(key) for key in ("source", "types", "typings", "module", "main")]
        exports = {".": older if exports is None else exports}
    entries = [(name, target) for name, value in exports.items() for target in _targets(value)]
    barred = _not_required(loaded, is_module=document.get("type") == "module")
    return Offer(entries=tuple(dict.fromkeys(entries)), barred=tuple(barred))


def _not_required(exports: Any, *, is_module: bool) -> Iterator[tuple[str, str, bool]]:
    """Newer versions of Node can `require` an ES module, but only if a condition leads to it."""
    for name, value in exports.items():
        found = next(_required(value, is_meant=False), None)
        if found is None:
            if any(map(_CODE.search, _targets(value))):
                yield name, "require", True
            continue
        target, is_meant = found
        by_type = is_module and not (is_meant or _NOT_BY_TYPE.search(target))
        if by_type or target.endswith((".mjs", ".mts")):
            yield name, "require", False


def _required(value: object, *, is_meant: bool) -> Iterator[tuple[str, bool]]:
    """The files that `require` may come to, each with whether its own condition leads there."""
    if isinstance(value, str):
        yield value, is_meant
    for each in value if isinstance(value, list) else ():
        yield from _required(each, is_meant=is_meant)
    if isinstance(value, dict):
        # A condition such as `browser` holds for only some users, so it is the last resort.
        for key in sorted(value, key=lambda key: key not in ("require", "node", "default")):
            if key not in ("import", "module") and not key.startswith("types"):
                yield from _required(value[key], is_meant=is_meant or key == "require")


def _targets(value: object) -> Iterator[str]:
    """Under every condition."""
    if isinstance(value, str):
        yield value.removeprefix("./")
    for each in (
        value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    ):
        yield from _targets(each)


ECOSYSTEM = Ecosystem(_read, offer=_offer, shifts_at_zero=True)
