"""The changes to an API, as a section of a change log."""

from collections.abc import Iterator, Sequence

from pairofcleats.findings import Bump, Finding
from pairofcleats.report.markdown import code, plain, sentence
from pairofcleats.report.wording import bump_line

# The file and the name of a symbol.
Named = tuple[str, str]

_REMOVALS = ("symbol-removed", "visibility-narrowed", "entry-point-removed")


def changelog(
    changes: Sequence[Finding],
    deprecated: Sequence[Named],
    added: Sequence[Named],
    bumps: Sequence[Bump],
) -> Iterator[str]:
    def of_findings(is_removal: bool) -> list[str]:
        chosen = [each for each in changes if (each.rule in _REMOVALS) == is_removal]
        return [
            _sentence(each) for each in sorted(chosen, key=lambda f: (f.file or "", f.symbol or ""))
        ]

    def of_names(listed: Sequence[Named]) -> list[str]:
        return [f"- {code(name)} in {code(path)}" for path, name in listed]

    sections = {
        "Removed": of_findings(True),
        "Changed": of_findings(False),
        "Deprecated": of_names(deprecated),
        "Added": of_names(added),
    }
    blocks = [[plain(bump_line(each))] for each in bumps]
    blocks += [[f"### {title}", "", *lines] for title, lines in sections.items() if lines]
    if not any(sections.values()):
        blocks.append(["The API did not change."])
    for at, block in enumerate(blocks):
        yield from ["", *block] if at else block


def _sentence(finding: Finding) -> str:
    """Its symbol, and what the message quotes, are set as code."""
    message, symbol = finding.message, finding.symbol or ""
    before, found, after = message.partition(f" {symbol} ")
    rest = sentence(after if found else message)
    subject = f"{plain(before)} {code(symbol)} " if found else ""
    return f"- {subject}{rest} ({code(finding.file or '')})"
