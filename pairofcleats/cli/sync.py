"""`sync`, `search` and `history`. The extra's packages load only once a command runs."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import click
import msgspec

from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.report.terminal import counted, paint, printable, table
from pairofcleats.sync.result import HistoryEntry, SearchHit, SyncResult

_SUMMED = (
    "filesAdded",
    "filesChanged",
    "filesRemoved",
    "chunksOpened",
    "chunksClosed",
    "embedded",
    "reused",
)
_ORDERS = {"ancestry": "", "diverged": " (not an ancestor)", "unknown": " (order unknown)"}


@click.command(cls=Command, epilog=example("sync", "sync --tags 'v*' --keep 20"))
@click.argument("ref", metavar="[REV]", required=False)
@click.option("--tags", multiple=True, metavar="GLOB", help="Sync these tags, oldest first.")
@options.switch("force", "Parse and embed everything again.")
@options.dry_run
@options.count("keep", "Afterwards, drop all but the newest N versions.")
@click.option(
    "--milvus",
    metavar="URL",
    envvar="PAIROFCLEATS_MILVUS_URL",
    help="Keep a copy of the vectors on this Milvus server.",
)
@click.option(
    "--neo4j",
    metavar="URL",
    envvar="PAIROFCLEATS_NEO4J_URL",
    help="Keep a copy of the call graph on this Neo4j server.",
)
@options.wait
@options.location
@options.as_json
def sync(as_json: bool, **arguments: Any) -> None:
    """Add a git revision, by default the work tree, to the store that `search` reads.

    Each symbol's text is embedded, which means that a model turns it into a vector for searching
    by meaning. Text that was embedded before is reused, and earlier versions stay searchable.
    """
    from pairofcleats.api.sync import sync_store

    with progress_line("Reading and embedding") as progress:
        results = sync_store(progress=progress, warn=output.warn, **arguments)
    if as_json:
        steps = msgspec.to_builtins(results)
        totals = {name: sum(step[name] for step in steps) for name in _SUMMED}
        output.print_json(
            {"ok": True, "dryRun": arguments["dry_run"], **steps[-1], **totals, "syncs": steps}
        )
    else:
        output.print_lines(_describe(result, arguments["dry_run"]) for result in results)


def _describe(result: SyncResult, dry_run: bool) -> str:
    verb = "Would sync" if dry_run else "Synced"
    count = result.versions_dropped
    dropped = f"; {counted(count, 'older version')} dropped" if count else ""
    return (
        f"{verb} {paint(result.ref, 'bold')} as version @{result.version}: "
        f"{counted(result.files_added, 'file')} added, {result.files_changed:,} changed, "
        f"{result.files_removed:,} removed; "
        f"{counted(result.embedded, 'text')} embedded, {result.reused:,} reused{dropped}"
    )


@click.command(
    cls=Command,
    context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]},
    epilog=example("search 'retry with backoff'", "search legacy_total --as-of v1.0 --path shop"),
)
@click.argument("query")
@click.option(
    "--as-of", metavar="REV", help="Search an earlier revision that was synced, or the version @N."
)
@click.option(
    "--path",
    "paths",
    multiple=True,
    metavar="GLOB",
    help="Only these files, from the repository's root. ':!GLOB' leaves files out.",
)
@click.option("--limit", default=10, metavar="N", help="Show this many results. Default: 10.")
@options.switch("sync", "Sync the work tree first. Default: true.", default=True)
@options.wait
@options.location
@options.as_json
def search(as_json: bool, **arguments: Any) -> None:
    """Find code by its words and by its meaning."""
    from pairofcleats.api.sync import search_code

    warnings: list[str] = []

    def warn(message: str) -> None:
        warnings.append(message)
        output.warn(message)

    with progress_line("Reading and embedding") as progress:
        hits = search_code(progress=progress, warn=warn, **arguments)
    if as_json:
        output.print_json({"ok": True, "results": hits, "warnings": warnings})
    else:
        output.print_lines([line for hit in hits for line in _lines(hit)] or ["No results."])


def _lines(hit: SearchHit) -> Iterator[str]:
    place = f"{hit.file}:{hit.start_line}-{hit.end_line}"
    yield f"{paint(place, 'cyan')} {paint(hit.name, 'bold')}"
    for number, line in zip_longest(hit.snippet_lines, hit.snippet.split("\n"), fillvalue=""):
        yield f"{paint(f'{number:>6}', 'dim')}  {printable(str(line).expandtabs(4))}"


@click.command(
    cls=Command, epilog=example("history Shelf.take", "history shop/cart.py:total --json")
)
@click.argument("symbol")
@options.location
@options.as_json
def history(as_json: bool, **arguments: Any) -> None:
    """List the synced versions in which a symbol was added, changed, renamed, moved or removed."""
    from pairofcleats.api.sync import symbol_history

    entries = symbol_history(warn=output.warn, **arguments)
    if as_json:
        output.print_json({"ok": True, "history": entries})
    else:
        overloaded = _overloaded(entries)
        rows = [_row(entry, with_signature=entry.track in overloaded) for entry in entries]
        output.print_lines(table(("VERSION", "REF", "CHANGE", "SYMBOL", "PLACE", "DETAILS"), rows))


def _overloaded(entries: list[HistoryEntry]) -> set[int]:
    """The tracks that share a file and a name with one of another signature."""
    namesakes: dict[tuple[str, str], list[HistoryEntry]] = {}
    for entry in entries:
        namesakes.setdefault((entry.file, entry.name), []).append(entry)
    return {
        entry.track
        for group in namesakes.values()
        if len({e.track for e in group}) > 1 and len({e.signature for e in group}) > 1
        for entry in group
    }


def _row(entry: HistoryEntry, *, with_signature: bool) -> tuple[str, ...]:
    origin = " in ".join(filter(None, (entry.before_name, entry.before_file)))
    what = ", ".join(filter(None, [origin and f"from {origin}", *entry.changes]))
    against = entry.compared_with and f"against {entry.compared_with}{_ORDERS[entry.order]}"
    signature = entry.signature if with_signature else None
    details = "; ".join(filter(None, (what, against, signature)))
    return (
        f"@{entry.version}",
        entry.ref,
        entry.change,
        entry.name,
        f"{entry.file}:{entry.line}",
        details,
    )
