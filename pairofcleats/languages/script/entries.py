"""From the entry points in a package.json, which name built files, back to their sources."""

import posixpath
import re
from collections.abc import Iterator

from pairofcleats.languages.codebase import Files, under
from pairofcleats.model import Offer

ENDING = re.compile(r"(\.d)?\.[mc]?[jt]sx?$")

_ENDINGS = (".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs", ".d.ts")
_FORMAT = re.compile(r"(\.(esm?|cjs|umd|min|module|modern|browser|development|production))+$")
_SOURCE_FOLDERS = ("src", "source", "lib", "")


def entry_points(code: Files, folder: str, offer: Offer) -> dict[str, str] | None:
    """None if the source of an entry point cannot be found, since any file may then be it.

    An entry with several sources, such as code and its declarations, has a `#` and a number for
    each after the first.
    """
    sources: dict[str, dict[str, None]] = {}
    for name, target in offer.entries or [(".", "index.js")]:
        if ENDING.search(target) or "." not in posixpath.basename(target):
            found = sources.setdefault(name, {})
            for each, path in _sources(code, folder, name, target):
                (found if each == name else sources.setdefault(each, {}))[path] = None
    # `npm init` writes this one into every package.json.
    is_stated = offer.entries not in ((), ((".", "index.js"),))
    if is_stated and any(not found and "*" not in name for name, found in sources.items()):
        return None
    return {
        f"{name}#{at}" if at else name: path
        for name, found in sources.items()
        for at, path in enumerate(found)
    }


def _sources(code: Files, folder: str, name: str, target: str) -> Iterator[tuple[str, str]]:
    for stem in (under(folder, each) for each in _stems(name, target)):
        if "*" in stem:
            before, _, after = map(re.escape, stem.partition("*"))
            pattern = re.compile(rf"{before}(.+?){after}(?<!\.test)(?<!\.spec){ENDING.pattern}")
            matches = map(pattern.fullmatch, code.paths_in("script"))
            found = [(name.replace("*", each[1]), each[0]) for each in matches if each]
        else:
            paths = (base + ending for base in (stem, f"{stem}/index") for ending in _ENDINGS)
            found = [(name, path) for path in paths if path in code.paths][:2]
        if found:
            yield from found
            return


def _stems(name: str, target: str) -> Iterator[str]:
    """`dist/esm/a/b.js` may be `src/esm/a/b`, `src/a/b` or `src/b`, or be there as it is."""
    written = posixpath.normpath(ENDING.sub("", target))
    steps = _FORMAT.sub("", written).split("/")
    is_built = steps[0] in ("dist", "build", "out", "lib", "esm", "cjs", "es", "types")
    yield from [] if is_built else [written]
    yield from (under("src", "/".join(steps[at:])) for at in range(is_built, min(3, len(steps))))
    yield written
    for source in _SOURCE_FOLDERS:
        yield from (under(source, "/".join(steps[at:])) for at in range(min(3, len(steps))))
    if "*" not in name:
        yield from (
            under(each, name.removeprefix(".").strip("/") or "index") for each in _SOURCE_FOLDERS
        )
