"""The users of symbols, as a tree."""

from collections.abc import Iterator, Sequence

from pairofcleats.findings import Subject, User
from pairofcleats.report.terminal import paint, printable
from pairofcleats.report.wording import USES

_LABELS = {
    "call": USES["callers"],
    "indirect": USES["indirect"],
    "possible": USES["possible"],
    "reference": USES["references"],
    "import": USES["importers"],
}


def render_users(subjects: Sequence[Subject]) -> Iterator[str]:
    if not subjects:
        yield "No symbol was edited, moved or removed."
    for each in subjects:
        yield f"{paint(each.symbol, 'bold')}  {paint(f'{each.file}:{each.line}', 'dim')}"
        if not each.users:
            yield "  no callers" if each.is_traced else "  uses are not traced in this language"
        yield from _branches(each.users, "  ")


def _branches(users: Sequence[User], indent: str) -> Iterator[str]:
    for each in users:
        who = f"{each.symbol} in " * bool(each.symbol) + f"{each.file}:{each.line}"
        yield f"{indent}{paint(_LABELS[each.how], 'cyan')} {printable(who)}{' (test)' * each.test}"
        yield from _branches(each.users, f"{indent}  ")
