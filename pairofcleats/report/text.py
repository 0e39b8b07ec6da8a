"""A review for a terminal."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from pairofcleats.findings import Impact
from pairofcleats.report import phrases
from pairofcleats.report.caveats import describe_limit
from pairofcleats.report.patch import Marks, pieces, word_marks
from pairofcleats.report.review import BREAKING, GONE, RESHAPED, ChangedFile, Review, Row
from pairofcleats.report.shorten import told_apart
from pairofcleats.report.terminal import colour_of, paint, printable
from pairofcleats.report.wording import FILE_MARKS, MARKS, impact_lines, verb_of, version_ranges

_PATCH_STYLES = {"+": "green", "-": "red", "@": "cyan"}
_MAX_NAMES = 8
# With so few files, the list itself shows where the change is.
_FEW_FILES = 10
_ROW, _BELOW_ROW = " " * 4, " " * 8


def render_diff(review: Review) -> Iterator[str]:
    yield from _heading(review)
    for section in review.sections:
        style = ("bold", "red") if section.key == BREAKING else ("bold",)
        yield ""
        yield paint(phrases.title(section, review), *style)
        yield from _rows(section.rows, review, None)
        for file in section.files:
            yield from _file(file, review)


def _heading(review: Review) -> Iterator[str]:
    summary = review.summary
    yield "  ".join(
        filter(None, (paint(" -> ".join(review.names), "bold"), paint(review.id, "dim")))
    )
    if verdict := phrases.verdict(review):
        yield f"  {verdict}"
    counts = list(phrases.counts(review))
    if sum(1 for _ in review.files) > _FEW_FILES:
        counts.append(("where", phrases.whereabouts(review)))
        counts += [("public", changes)] if (changes := phrases.api_changes(review)) else []
    for noun, text in counts:
        yield f"  {paint(f'{noun:<8}', 'cyan')} {printable(text)}"
    reasons = [each.limits.reason for each in summary.modes_summary.values() if each.limits.reason]
    if reasons := [*dict.fromkeys(reasons), *["max-events"] * summary.truncated]:
        yield "  " + paint(f"incomplete ({', '.join(reasons)})", "magenta")
    elif not (summary.totals.all_events or review.sections):
        yield "  no changes"
    if hints := list(_hints(review)):
        yield "  " + paint(" ".join(hints), "dim")


def _hints(review: Review) -> Iterator[str]:
    if not review.is_checked and any(each.key in (GONE, RESHAPED) for each in review.sections):
        yield "--check says which changes break users."
    if any(row.folded for row in review.rows):
        yield "--unfold lists what is folded."


def _file(file: ChangedFile, review: Review) -> Iterator[str]:
    if file.path is not None:
        verb = verb_of(file.event) if file.event else ""
        mark = paint(FILE_MARKS.get(verb, " "), colour_of(verb))
        notes = f" ({', '.join(found)})" if (found := phrases.file_notes(file)) else ""
        line = f"{mark} {paint(file.path, 'bold')}{printable(notes)}"
        if len(file.rows) == 1 and not file.rows[0].event and not file.limits:
            yield f"{line}  {paint(phrases.fold_line(file.rows[0]), 'dim')}"
            yield from _file_edges(file)
            return
        yield line
    for limit in file.limits:
        yield _ROW * bool(file.path) + paint(f"! {describe_limit(limit)}", "magenta")
    yield from _file_edges(file)
    yield from _rows(file.rows, review, file)


def _file_edges(file: ChangedFile) -> Iterator[str]:
    for verb, edge in phrases.dependencies(file.edges):
        name = paint(MARKS[verb] + edge.to_key, colour_of(verb))
        yield f"{_ROW}{paint('depends', 'dim')} {name} {printable(version_ranges(edge))}"
    yield from _edges(phrases.file_edge_lists(file), _ROW)


def _rows(rows: Sequence[Row], review: Review, file: ChangedFile | None) -> Iterator[str]:
    short = phrases.short_names(rows)
    for row in rows:
        if row.event:
            yield from _symbol(row, review, short, file.former_path if file else None)
        elif row.folded:
            where = f"  {paint(phrases.link(row), 'dim')}" * (file is None)
            yield _ROW + paint(phrases.fold_line(row), colour_of(row.fold, "dim")) + where
        else:
            parts = printable(row.findings[0].symbol or ""), paint(phrases.link(row), "dim")
            yield f"{_ROW}{paint('!', 'magenta')} {'  '.join(filter(None, parts))}"
            yield from _findings(row)


def _symbol(
    row: Row, review: Review, short: Mapping[str, str], former_path: str | None
) -> Iterator[str]:
    event = row.event
    assert event is not None
    verb = verb_of(event)
    mark = paint(MARKS.get(verb, "?"), colour_of(verb))
    parts = [
        printable(phrases.label(event, short)),
        paint(", ".join(phrases.details(row, former_path)), colour_of(verb)),
        paint(phrases.link(row), "dim"),
    ]
    yield f"{_ROW}{mark} {'  '.join(filter(None, parts))}"
    yield from _findings(row)
    if both := phrases.signature_lines(row):
        marks = word_marks([f"-   {both[0][4:]}", f"+   {both[1][4:]}"])
        yield from map(_marked, both, marks, ("red", "green"))
    yield from _edges(phrases.edge_lists(row.edges), _BELOW_ROW)
    for line in impact_lines(review.impacts.get(event, Impact())):
        yield _BELOW_ROW + paint(line, "cyan")
    yield from patch_lines(review.patches.get(event, ()))


def _findings(row: Row) -> Iterator[str]:
    for each in row.findings:
        yield f"{_BELOW_ROW}{printable(each.message)} {paint(f'[{each.rule}]', 'dim')}"


def patch_lines(patch: Sequence[str]) -> Iterator[str]:
    lines = [line.expandtabs(4) for line in patch]
    for line, marks in zip(lines, word_marks(lines), strict=True):
        style = _PATCH_STYLES.get(line[0])
        yield _marked(line, marks, style) if style else _BELOW_ROW + printable(line)


def _marked(line: str, marks: Marks, style: str) -> str:
    parts = enumerate(pieces(line, marks))
    return _BELOW_ROW + "".join(paint(p, style, *["reverse"] * (at % 2)) for at, p in parts)


def _edges(lists: Iterable[tuple[str, list[tuple[str, str]]]], indent: str) -> Iterator[str]:
    for name, targets in lists:
        short = told_apart(target for _, target in targets)
        words = [paint(MARKS[verb] + short[target], colour_of(verb)) for verb, target in targets]
        if len(words) > _MAX_NAMES + 1:
            words[_MAX_NAMES:] = [f"and {len(words) - _MAX_NAMES:,} more"]
        yield indent + " ".join([paint(name, "dim"), *words])
