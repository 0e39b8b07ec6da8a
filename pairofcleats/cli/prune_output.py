"""Prints what a prune removed and kept, with the reasons."""

from collections import Counter
from collections.abc import Mapping

from pairofcleats.cache.retention import Verdict
from pairofcleats.cli import output
from pairofcleats.report.terminal import counted, printable


def print_pruned(
    noun: str, verdicts: Mapping[str, Verdict], *, dry_run: bool, as_json: bool
) -> None:
    removed = [id for id, verdict in verdicts.items() if not verdict.keeps]
    kept = [id for id, verdict in verdicts.items() if verdict.keeps]
    reasons = {id: verdict.reason for id, verdict in verdicts.items()}
    if as_json:
        output.print_json(
            {"ok": True, "dryRun": dry_run, "removed": removed, "kept": kept, "reasons": reasons}
        )
        return
    lines = [f"{'Would remove' if dry_run else 'Removed'} {counted(len(removed), noun)}."]
    lines += [f"  {id}: {reasons[id]}" for id in removed]
    if kept:
        lines.append(f"{'Would keep' if dry_run else 'Kept'} {counted(len(kept), noun)}.")
        groups = Counter(reasons[id] for id in kept)
        lines += [f"  {count:,} {reason}" for reason, count in groups.most_common()]
    output.print_lines(map(printable, lines))
