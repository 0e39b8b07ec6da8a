"""Markdown for a pull request's comment."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from msgspec import structs

from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent, RelationEvent
from pairofcleats.findings import CheckResult, Impact, Impacts
from pairofcleats.report import wording
from pairofcleats.report.caveats import caveats, describe_limit
from pairofcleats.report.patch import Patches
from pairofcleats.report.terminal import printable, short_ref
from pairofcleats.summary import Summary

# GitHub refuses a comment of more than 65,536 characters. Bytes are the stricter measure.
MAX_BYTES = 65_000

_MAX_SPAN = 300


def findings_markdown(result: CheckResult) -> str:
    def blocks() -> Iterator[str]:
        for finding in result.findings:
            where = f" {code(wording.place(finding))}" if finding.file else ""
            lines = [f"- **{finding.level}** ({finding.rule}){where}: {text(finding.message)}"]
            lines += [f"  - {text(line)}" for line in wording.impact_lines(finding.impact)]
            yield "\n".join(lines) + "\n"

    lines = [wording.verdict(result), *(text(wording.bump_line(each)) for each in result.bumps)]
    return _fit("\n\n".join(["### pairofcleats check", *lines, ""]), blocks(), "findings")


def diff_markdown(
    summary: Summary, events: Iterable[Event], patches: Patches, impacts: Impacts
) -> str:
    sides = (code(short_ref(side.ref)) for side in (summary.from_side, summary.to_side))
    head = [
        f"### {' → '.join(sides)}",
        "",
        "| Mode | Files | Symbols | Edges |",
        "|---|---|---|---|",
    ]
    for mode, of_mode in summary.modes_summary.items():
        cells = [
            ", ".join(
                f"{n:,} {verb.removeprefix('edges_')}"
                for verb, n in structs.asdict(row).items()
                if n
            )
            for row in (of_mode.files, of_mode.chunks, of_mode.relations)
        ]
        head.append(f"| {' | '.join([text(mode), *(cell or 'none' for cell in cells)])} |")
    head += [f"\n> **Incomplete.** {text(caveat)}" for caveat in caveats(summary)]
    blocks = (
        line + "\n"
        for (_, path), of_file in groupby(events, lambda event: (event.mode, event.file))
        for line in _file(path, list(of_file), patches, impacts)
    )
    return _fit("\n".join(head) + "\n\n", blocks, "entries")


def _file(
    path: str | None, events: list[Event], patches: Patches, impacts: Impacts
) -> Iterator[str]:
    first, former = events[0], None
    if isinstance(first, FileEvent):
        former = first.before_file
        origin = f" from {code(former)}" if former else ""
        origin += f" ({text(change)})" if (change := wording.mode_change(first)) else ""
        yield f"- {code(first.file)} {wording.verb_of(first)}{origin}"
    else:
        yield f"- {code(path)}" if path else "- All files"
    for event in events:
        if isinstance(event, LimitEvent):
            yield f"  - {text(describe_limit(event))}"
    of_file = [e for e in events if isinstance(e, RelationEvent) and not e.from_key]
    for edge in {edge.to_key: edge for edge in of_file if edge.type == "depends"}.values():
        verb = "changed" if edge.before and edge.after else wording.verb_of(edge)
        yield f"  - dependency {code(edge.to_key)} {verb}: {code(wording.version_ranges(edge))}"
    for edge in of_file:
        if edge.type == "import":
            yield f"  - import of {code(edge.to_key)} {wording.verb_of(edge)}"
    for event in sorted((e for e in events if isinstance(e, ChunkEvent)), key=wording.line_of):
        if wording.is_news(event):
            yield "\n".join(_symbol(event, former, patches, impacts.get(event, Impact())))


def _symbol(
    event: ChunkEvent, former: str | None, patches: Patches, impact: Impact
) -> Iterator[str]:
    changes = f": {', '.join(event.changes)}" if event.changes else ""
    origin = (
        f", from {code(event.before_file)}"
        if event.before_file and event.before_file != former
        else ""
    )
    yield f"  - {code(wording.name_of(event))} {wording.verb_of(event)}{changes}{origin}"
    if both := wording.signatures(event):
        yield f"    - was {code(both[0])}\n    - now {code(both[1])}"
    yield from (f"    - {text(line)}" for line in wording.impact_lines(impact))
    if patch := [printable(line.expandtabs(4)) for line in patches.get(event, ())]:
        fence = "``" + _fence("".join(patch))
        yield from (f"    {line}" for line in (f"{fence}diff", *patch, fence))


def _fit(head: str, blocks: Iterator[str], noun: str) -> str:
    kept, size = [head], len(head.encode())
    for block in blocks:
        size += len(block.encode())
        if size > MAX_BYTES - 200:
            left = 1 + sum(1 for _ in blocks)
            kept.append(f"\n**{left:,} more {noun} are left out** to fit a comment.\n")
            break
        kept.append(block)
    return "".join(kept).rstrip("\n") + "\n"


def code(text: str) -> str:
    """A code span, inside which nothing is markup, a link or a mention."""
    text = printable(text if len(text) <= _MAX_SPAN else text[:_MAX_SPAN] + "...")
    if re.search(r"[<>`|]", text.replace("->", "")):
        # Renderers disagree on these inside backticks, but not on entities.
        return f"<code>{text(text)}</code>"
    return f"`{text or ' '}`"


def text(text: str) -> str:
    return re.sub(
        r"[][\\`*_<>&|~$#@!]|:(?=[\w/+-])", lambda match: f"&#{ord(match[0])};", printable(text)
    )


def _fence(text: str) -> str:
    return "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
