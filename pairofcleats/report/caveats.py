"""The ways in which a diff can fall short of the whole truth, as sentences."""

from collections.abc import Iterator

from pairofcleats.compare.extractors import TWO_EXTRACTORS
from pairofcleats.events import LimitEvent
from pairofcleats.report.terminal import counted
from pairofcleats.summary import Summary


def caveats(summary: Summary) -> Iterator[str]:
    for mode, counts in summary.modes_summary.items():
        if counts.limits.chunk_diff_skipped:
            reason = counts.limits.reason
            if reason == "parse-error":
                yield f"Some {mode} files could not be parsed, so changes in them may be missing."
                continue
            if reason == TWO_EXTRACTORS:
                yield (
                    f"Another release indexed some {mode} files whose content git lacks, so "
                    "changes in them may be missing, and a cosmetic edit counts as `body`."
                )
                continue
            which = "Symbols" if reason == "max-changed-files" else "The symbols of some files"
            yield f"{which} were not compared in {mode} ({reason}). Raise --{reason}."
    if summary.truncated:
        totals = summary.totals
        yield (
            f"Only {totals.emitted_events:,} of {totals.all_events:,} events were kept; "
            "the counts cover all of them. Raise --max-events."
        )
    if summary.unknown_file_modes:
        yield (
            "A build of release 0.4.0 does not tell which files are executable, "
            "so a change to that may be missing."
        )
    if summary.unverified_files:
        yield (
            f"The two sides share no content hash for {counted(summary.unverified_files, 'file')}, "
            "so only sizes and symbols were compared there."
        )


def describe_limit(event: LimitEvent) -> str:
    if event.detail:
        return f"changes may be missing ({event.detail})"
    if event.count is None:
        return f"symbols not compared ({event.reason})"
    noun = "chunk" if event.file else "changed file"
    return (
        f"symbols not compared: {counted(event.count, noun)}, over --{event.reason} {event.limit}"
    )
