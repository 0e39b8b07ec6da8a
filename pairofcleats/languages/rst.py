"""reStructuredText."""

import re
from collections.abc import Iterator

from pairofcleats.languages.protocol import Heading, Language

_HEADING = re.compile(
    rb"(?:\A|(?<=\n\n)|(?<=\A\n))(?:(?P<over>[!-/:-@\[-`{-~]{2,}) *\n *)?"
    rb"(?P<title>\S[^\n]*)\n(?P<under>(?P<mark>[!-/:-@\[-`{-~])(?P=mark)+) *$",
    re.MULTILINE,
)


def _headings(text: bytes) -> Iterator[Heading]:
    # Levels follow the order in which styles of underline first appear.
    levels: dict[tuple[bytes, bool], int] = {}
    for match in _HEADING.finditer(text):
        title = match["title"].rstrip()
        if len(match["under"]) >= min(4, len(title.decode(errors="replace"))):
            level = levels.setdefault((match["mark"], bool(match["over"])), len(levels))
            yield Heading(match.start(), match.end(), level, title)


LANGUAGES = {"rst": Language(headings=_headings)}
