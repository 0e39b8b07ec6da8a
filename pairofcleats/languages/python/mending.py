"""Valid Python that the grammar rejects."""

import re

from pairofcleats.languages.mending import Draft, keep_last_word, mending, put

_STRING = b"|".join(
    rb"%b(?:\\(?s:.)|(?!%b)[^\\%b])*+(?:%b)?" % (quote, quote, rb"\n" * (len(quote) == 1), quote)
    for quote in (b'"""', b"'''", b'"', b"'")
)
_UNFINISHED = re.compile(rb"(?:[-+*/%&|^<>=~.:@]|\b(?:and|or|not|in|is|if|else|for|await))\Z")
_TAB = 8


def _type_parameter_defaults(draft: Draft) -> None:
    """A default is read as one more bound."""
    inner = rb"(?:[^][]|\[(?:[^][]|\[(?:[^][]|\[[^][]*+\])*+\])*+\])*+"
    for match in draft.find(rb"\b(?:def|class|type)[ \t]++\w++[ \t]*+\[(%b)\]" % inner):
        for sign in re.finditer(rb"\([^()]*+\)|(=)", match[1]):
            if sign[1]:
                draft.write(match.start(1) + sign.start(), b":")


def _starred_values(draft: Draft) -> None:
    """In a tuple with no brackets of its own, the grammar lets only a name follow a star."""
    is_bare = [True]
    for match in draft.find(
        rb"""(?:[=,]|\b(?:return|yield|in))\s*+(\*)(?=[(\[{"])|[\w\])]\[(\*(?=[(\[]))?|[][(){}]"""
    ):
        if match[0] in b")]}":
            del is_bare[max(1, len(is_bare) - 1) :]
        elif not match[1]:
            is_bare.append(len(match[0]) > 1)
        if match.lastindex and is_bare[-1]:
            draft.write(match.end() - 1, b"-")


def _dedented_lines(draft: Draft) -> None:
    """The grammar ends a block at a line with less indentation, even where nothing can end."""
    code, depth, margin, last, last_end = bytes(draft.code), 0, 0, b"", 0
    for line in draft.find(rb"^([ \t]*+)(\S.*)"):
        indent, start = len(line[1].expandtabs(_TAB)), line.start()
        is_continued = depth > 0 or last.endswith(b"\\")
        is_unfinished = depth > 0 and _UNFINISHED.search(last[-6:])
        is_decorated = not is_continued and code.startswith(b"@", last_end - len(last))
        if is_unfinished or is_decorated:
            for comment in re.finditer(rb"\n([ \t]*+)#.*", bytes(draft.text[last_end:start])):
                if len(comment[1].expandtabs(_TAB)) < margin:
                    draft.blank(last_end + comment.start(), last_end + comment.end())
        if is_unfinished and indent < margin:
            if len(line[1]) * _TAB >= margin:
                draft.write(start, b"\t" * len(line[1]))
            else:
                draft.write(last_end, b" " * (start - last_end))
        margin = margin if is_continued else indent
        last = line[2].rstrip()
        last_end = line.start(2) + len(last)
        depth += sum(map(last.count, b"([{")) - sum(map(last.count, b")]}"))


attempts = mending(
    rb"#.*",
    _STRING,
    keep_last_word(rb"^[ \t]*+(lazy +(?:import|from))\b"),
    _type_parameter_defaults,
    _starred_values,
    # {**each for each in maps}
    put(rb"\{\s*+(\*\*)[^{},:]{1,200}?\sfor\s", b"--"),
    _dedented_lines,
)
