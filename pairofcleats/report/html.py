"""One HTML file that needs no network. The data goes in as JSON, and `page/` draws it."""

import base64
import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import msgspec

from pairofcleats.events import ChunkEvent, RelationEvent
from pairofcleats.findings import Impact
from pairofcleats.languages import catalog
from pairofcleats.report import phrases, wording
from pairofcleats.report.caveats import caveats, describe_limit
from pairofcleats.report.markdown import summary_markdown
from pairofcleats.report.patch import pieces, word_marks
from pairofcleats.report.review import ChangedFile, Review, Row
from pairofcleats.report.terminal import printable

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = ("source.js", "page.js")
_MAX_PATCH_LINES = 400


class _Row(msgspec.Struct, omit_defaults=True):
    """A symbol, or with no `verb` a fold or a finding. A line of `patch` is cut at its marks."""

    name: str
    path: str
    verb: str = ""
    note: str = ""
    line: int = 0
    findings: list[list[str]] = msgspec.field(default_factory=list)
    more: list[str] = msgspec.field(default_factory=list)
    patch: list[str | list[str]] = msgspec.field(default_factory=list)
    folded: "list[_Row]" = msgspec.field(default_factory=list)


class _File(msgspec.Struct, omit_defaults=True):
    path: str
    rows: list[_Row]
    verb: str = ""
    note: str = ""
    more: list[str] = msgspec.field(default_factory=list)


def diff_html(review: Review) -> str:
    paths = {file.path for file in review.files if file.path}
    data = {
        "title": printable(" → ".join(review.names)),
        "id": review.id,
        "verdict": phrases.verdict(review),
        "markdown": summary_markdown(review),
        "hasSource": any(review.patches.values()),
        "caveats": list(caveats(review.summary)),
        "unread": [
            printable(f"{file.path or 'All files'}: {describe_limit(limit)}")
            for file in review.files
            for limit in file.limits
        ],
        "comments": {
            printable(p): catalog.line_comment(catalog.language_of(p)) for p in sorted(paths)
        },
        "sections": [
            {
                "key": section.key,
                "title": phrases.title(section, review),
                "rows": _rows(section.rows, review, None),
                "files": [_file(file, review) for file in section.files],
            }
            for section in review.sections
        ],
    }
    parts = {name: (_PAGE / f"page.{name}").read_text("utf-8") for name in ("html", "css")}
    parts["js"] = "".join((_PAGE / name).read_text("utf-8") for name in _SCRIPTS)
    for name in ("css", "js"):
        parts[f"{name}_hash"] = base64.b64encode(
            hashlib.sha256(parts[name].encode()).digest()
        ).decode()
    # With no `<` in it, the data cannot end its script element.
    parts["data"] = msgspec.json.encode(data).decode().replace("<", "\\u003c")
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], parts["html"])


def _file(file: ChangedFile, review: Review) -> _File:
    more = [describe_limit(limit) for limit in file.limits]
    more += [_dependency(*each) for each in phrases.dependencies(file.edges)]
    more += [_edges(*each) for each in phrases.file_edge_lists(file)]
    return _File(
        printable(file.path or f"({file.mode})"),
        _rows(file.rows, review, file.former_path),
        wording.verb_of(file.event) if file.event else "",
        printable(", ".join(phrases.file_notes(file))),
        [*map(printable, more)],
    )


def _dependency(verb: str, edge: RelationEvent) -> str:
    return f"dependency {edge.to_key} {verb}: {wording.version_ranges(edge)}"


def _edges(name: str, targets: list[tuple[str, str]]) -> str:
    return " ".join([name, *(wording.MARKS[verb] + target for verb, target in targets)])


def _rows(rows: Sequence[Row], review: Review, former_path: str | None) -> list[_Row]:
    short = phrases.short_names(rows)
    return [_row(row, review, short, former_path) for row in rows]


def _row(row: Row, review: Review, short: Mapping[str, str], former_path: str | None) -> _Row:
    path, line = phrases.place(row)
    shown = _Row("", printable(path), line=line)
    shown.findings = [wording.quotations(printable(each.message)) for each in row.findings]
    shown.folded = _rows([Row(each) for each in row.folded], review, former_path)
    if event := row.event:
        shown.verb, shown.name = wording.verb_of(event), printable(phrases.label(event, short))
        shown.note = printable(", ".join(phrases.details(row, former_path)))
        shown.more = [*map(printable, _more(event, row, review))]
        shown.patch = list(_patch(review.patches.get(event, ())))
    else:
        shown.name = printable(
            phrases.fold_line(row) if row.folded else row.findings[0].symbol or ""
        )
    return shown


def _more(event: ChunkEvent, row: Row, review: Review) -> Iterator[str]:
    yield from phrases.signature_lines(row)
    yield from (_edges(*each) for each in phrases.edge_lists(row.edges))
    yield from wording.impact_lines(review.impacts.get(event, Impact()))


def _patch(patch: Sequence[str]) -> Iterator[str | list[str]]:
    lines = [printable(line.expandtabs(4)) for line in patch[:_MAX_PATCH_LINES]]
    for line, marks in zip(lines, word_marks(lines), strict=True):
        yield pieces(line, marks) if marks else line
    if len(patch) > _MAX_PATCH_LINES:
        yield f"@@ {len(patch) - _MAX_PATCH_LINES:,} more lines are left out @@"
