from collections.abc import Iterator, Sequence

import click

from pairofcleats.api.surface import chosen_sources, open_packages
from pairofcleats.check.wording import noun
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import CommandWithPaths, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import request
from pairofcleats.graph.packages import Packages
from pairofcleats.graph.surface import Entry, entries
from pairofcleats.jsontext import Json
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import declared
from pairofcleats.model import Chunk
from pairofcleats.report.terminal import counted, paint, printable


@click.command(
    cls=CommandWithPaths, epilog=example("api", "api v1.0 -- src", "api --why src/util.ts")
)
@click.argument("revision", metavar="[REV]", default="worktree")
@click.option(
    "--why", type=options.PATH, metavar="FILE", help="Say why a file is in the API, or why not."
)
@options.as_json
@options.location
def api(
    revision: str,
    why: str | None,
    paths: list[str],
    as_json: bool,
    repo: str | None,
    cache_dir: str | None,
) -> None:
    """List the public names that `check` protects. REV defaults to the work tree."""
    chosen = request([why] if why else paths, repo=repo).paths
    with (
        progress_line() as progress,
        open_packages(revision, repo, cache_dir, progress) as packages,
    ):
        is_chosen, sources = chosen_sources(packages, revision, chosen), packages.names.code.paths
        found = list(entries(packages, (lambda path: True) if why else is_chosen))
        # A file that was asked for by its own name always gets its reason.
        named = [path for path in chosen if path in sources]
        files = sorted(filter(is_chosen, sources)) if why else named
        reasons = [_reason(packages, path, found) for path in files]
    symbols = [] if why else found
    if as_json:
        listed = [symbol for entry in symbols for symbol in _symbols(entry)]
        output.print_json({"ok": True, "symbols": listed, "files": reasons})
        return
    output.print_lines([*_lines(symbols), *map(_sentence, reasons)])
    if not why:
        homes = counted(len({each.path for each in found}), "file")
        output.print_lines([f"{counted(len(found), 'public name')} in {homes}."])


def _reason(packages: Packages, path: str, found: list[Entry]) -> Json:
    verdict = packages.verdict(path)
    passers = {
        e.path for e in found if isinstance(e.found, Place) and e.found.path == path != e.path
    }
    return {
        "file": path,
        "api": verdict.is_api,
        "reason": verdict.reason,
        "reExportedBy": sorted(passers),
    }


def _sentence(reason: Json) -> str:
    passers = reason["reExportedBy"]
    more = f" Some of its names are re-exported by {', '.join(passers[:3])}." * bool(passers)
    verb = "is API" if reason["api"] else "is not API"
    return printable(f"{reason['file']} {verb}, because {reason['reason']}.{more}")


def _symbols(entry: Entry) -> Iterator[Json]:
    home = entry.found.path if isinstance(entry.found, Place) else None
    for chunk in _public(entry):
        yield {
            "file": entry.path,
            "name": entry.name,
            "kind": noun([chunk] if chunk else []),
            "signature": chunk and chunk.signature,
            "definedIn": home,
            "line": chunk and chunk.range.start_line,
            "deprecated": _is_deprecated(chunk),
        }


def _public(entry: Entry) -> Sequence[Chunk | None]:
    """Without its private overloads. A name that is defined elsewhere gets one None."""
    exposed = [chunk for chunk in entry.chunks if chunk.symbol and chunk.symbol.exposed]
    return exposed or entry.chunks or (None,)


def _is_deprecated(chunk: Chunk | None) -> bool:
    return chunk is not None and "deprecated" in declared(chunk).marks


def _lines(found: list[Entry]) -> Iterator[str]:
    for at, entry in enumerate(found):
        if not at or found[at - 1].path != entry.path:
            yield paint(printable(entry.path), "bold")
        for chunk in _public(entry):
            signature = (
                paint(printable(f"  {chunk.signature}"), "dim") if chunk and chunk.signature else ""
            )
            mark = "  (deprecated)" * _is_deprecated(chunk)
            yield f"  {printable(entry.name)}{signature}{mark}"
