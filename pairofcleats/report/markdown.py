"""Markdown for a pull request's comment."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pairofcleats.findings import CheckResult, Impact
from pairofcleats.languages.roles import ASSET, SOURCE
from pairofcleats.report import phrases, wording
from pairofcleats.report.caveats import caveats, describe_limit
from pairofcleats.report.review import (
    BREAKING,
    DOUBTFUL,
    GONE,
    MACHINE,
    NEW,
    RESHAPED,
    ChangedFile,
    Review,
    Row,
)
from pairofcleats.report.terminal import printable

# GitHub refuses a comment of more than 65,536 characters. Bytes are the stricter measure.
MAX_BYTES = 65_000

_MAX_SPAN = 300
# An underscore between two letters or digits is never markup.
_MARKUP = re.compile(r"[][\\`*<>&|~$#@!]|(?<![^\W_])_|_(?![^\W_])|:(?=[\w/+-])")
_MAX_TARGETS = 20
_NOTICE_BYTES = 400
_TITLE, _FILE, _ROW, _PATCH = range(4)
_RANKS = {key: at for at, key in enumerate((BREAKING, DOUBTFUL, GONE, RESHAPED, NEW, SOURCE))}
_OTHER_RANK = len(_RANKS)
_RANKS |= dict.fromkeys((ASSET, MACHINE), _OTHER_RANK + 1)


class _Block(NamedTuple):
    """Blocks are kept in the order of their `rank`. `noun` says what was lost with one."""

    text: str
    rank: tuple[int, ...]
    noun: str


def findings_markdown(result: CheckResult, room: int = MAX_BYTES) -> str:
    def blocks() -> Iterator[_Block]:
        for finding in result.findings:
            where = f" {code(wording.place(finding))}" if finding.file else ""
            lines = [f"- **{finding.level}** ({finding.rule}){where}: {sentence(finding.message)}"]
            lines += [f"  - {plain(line)}" for line in wording.impact_lines(finding.impact)]
            yield _Block("\n".join(lines), (), "findings")

    lines = [wording.verdict(result), *(plain(wording.bump_line(each)) for each in result.bumps)]
    return _fit("\n\n".join(["### pairofcleats check", *lines, ""]), list(blocks()), room)


def diff_markdown(review: Review, room: int = MAX_BYTES) -> str:
    return _fit(_heading(review), list(_blocks(review)), room)


def summary_markdown(review: Review) -> str:
    """The verdict, where the change is, and what it does to the API."""
    of_api = Review(review.summary, review.names, [], review.is_checked)
    of_api.sections = [each for each in review.sections if each.rows]
    return _fit(_heading(review), list(_blocks(of_api)), MAX_BYTES)


def _heading(review: Review) -> str:
    head = [f"### {' → '.join(map(code, review.names))}"]
    head += [f"**{verdict}**"] if (verdict := phrases.verdict(review)) else []
    head += [f"> **Incomplete.** {plain(caveat)}" for caveat in caveats(review.summary)]
    counts = [f"{noun.title()}: {text}." for noun, text in phrases.counts(review)]
    if sum(1 for _ in review.files) > 1:
        counts.append(f"Of the files: {plain(phrases.whereabouts(review))}.")
    head += [" ".join(counts) or "No changes."]
    return "\n\n".join(head) + "\n"


def _blocks(review: Review) -> Iterator[_Block]:
    """Sections of one rank lose their source diffs, then their symbols, and their files last."""
    for section in review.sections:
        at = _RANKS.get(section.key, _OTHER_RANK)
        heading = f"\n#### {phrases.title(section, review)} ({phrases.size(section):,})\n"
        yield _Block(heading, (at, _TITLE), "")
        ranks = (at, _ROW), (max(at, _RANKS[SOURCE]), _PATCH)
        yield from _rows(section.rows, review, None, ranks)
        for file in section.files:
            yield _Block("\n".join(_file(file)), (at, _FILE), "files")
            yield from (_Block(line, ranks[0], "") for line in _file_edges(file))
            yield from _rows(file.rows, review, file, ranks)


def _file(file: ChangedFile) -> Iterator[str]:
    verb = f" {wording.verb_of(file.event)}" if file.event else ""
    notes = f" ({plain(', '.join(found))})" if (found := phrases.file_notes(file)) else ""
    yield f"- {code(file.path)}{verb}{notes}" if file.path else "- All files"
    yield from (f"  - {plain(describe_limit(limit))}" for limit in file.limits)


def _file_edges(file: ChangedFile) -> Iterator[str]:
    for verb, edge in phrases.dependencies(file.edges):
        yield f"  - dependency {code(edge.to_key)} {verb}: {code(wording.version_ranges(edge))}"
    yield from (f"  - {_edges(*each)}" for each in phrases.file_edge_lists(file))


def _edges(name: str, targets: list[tuple[str, str]]) -> str:
    shown = [code(wording.MARKS[verb] + target) for verb, target in targets[:_MAX_TARGETS]]
    rest = [f"and {len(targets) - len(shown):,} more"] * (len(targets) > len(shown))
    return " ".join([plain(name), *shown, *rest])


def _rows(
    rows: Sequence[Row],
    review: Review,
    file: ChangedFile | None,
    ranks: tuple[tuple[int, int], tuple[int, int]],
) -> Iterator[_Block]:
    short, indent = phrases.short_names(rows), "  " * bool(file)
    for row in rows:
        first, *rest = _row(row, review, short, file)
        lines = [f"{indent}- {first}", *(f"{indent}  - {line}" for line in rest)]
        yield _Block("\n".join(lines), ranks[0], "symbols")
        if patch := review.patches.get(row.event, ()) if row.event else ():
            patch = [printable(line.expandtabs(4)) for line in patch]
            fence = "``" + _fence("".join(patch))
            lines = [f"{indent}  {line}" for line in (f"{fence}diff", *patch, fence)]
            yield _Block("\n".join(lines), ranks[1], "source diffs")


def _row(
    row: Row, review: Review, short: Mapping[str, str], file: ChangedFile | None
) -> Iterator[str]:
    """Its line, and then those below it."""
    event, place = row.event, phrases.link(row)
    where = f" ({code(place)})" if place and not file else ""
    messages = [f"{sentence(each.message)} ({each.rule})" for each in row.findings]
    if event is None:
        yield (messages[0] if messages else plain(phrases.fold_line(row))) + where
        return
    details = phrases.details(row, file.former_path if file else None)
    what = wording.verb_of(event) + f": {plain(', '.join(details))}" * bool(details)
    yield f"{code(phrases.label(event, short))} {what}{where}"
    yield from messages
    for line in phrases.signature_lines(row):
        word, _, signature = line.partition(" ")
        yield f"{word} {code(signature)}"
    yield from (_edges(*each) for each in phrases.edge_lists(row.edges))
    yield from map(plain, wording.impact_lines(review.impacts.get(event, Impact())))


def _fit(head: str, blocks: list[_Block], room: int) -> str:
    """Cuts from the least important end. A source diff that is too long is lost alone."""
    sizes = [len(block.text.encode()) + 1 for block in blocks]
    left, is_full = room - len(head.encode()), False
    left -= _NOTICE_BYTES * (sum(sizes) > left)
    lost: set[int] = set()
    for at in sorted(range(len(blocks)), key=lambda at: blocks[at].rank):
        if is_full or sizes[at] > left:
            lost.add(at)
            is_full |= blocks[at].rank[1:] != (_PATCH,)
        else:
            left -= sizes[at]
    text = head + "".join(f"{block.text}\n" for at, block in enumerate(blocks) if at not in lost)
    if lost:
        nouns = Counter(blocks[at].noun for at in sorted(lost) if blocks[at].noun)
        what = ", ".join(f"{count:,} more {noun}" for noun, count in nouns.items()) or "Some lines"
        text += f"\n**{what} are left out** to keep this short.\n"
    return text.rstrip("\n") + "\n"


def code(text: str) -> str:
    """A code span, inside which nothing is markup, a link or a mention."""
    text = printable(text if len(text) <= _MAX_SPAN else text[:_MAX_SPAN] + "...")
    if re.search(r"[<>`|]", text.replace("->", "")):
        # Renderers disagree on these inside backticks, but not on entities.
        return f"<code>{_escaped(text)}</code>"
    return f"`{text or ' '}`"


def sentence(message: str) -> str:
    """What it quotes is set as code."""
    parts = enumerate(wording.quotations(message))
    return "".join(code(each) if at % 2 else plain(each) for at, each in parts)


def plain(text: str) -> str:
    """GitHub finds mentions and issue numbers even behind entities, but not behind a gap."""
    return re.sub(r"&#(?:64|35);", r"\g<0>&#8203;", _escaped(text))


def _escaped(text: str) -> str:
    return re.sub(_MARKUP, lambda match: f"&#{ord(match[0])};", printable(text))


def _fence(text: str) -> str:
    return "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
