"""Valid Rust that the grammar rejects."""

from pairofcleats.languages.mending import (
    CHARACTER,
    SLASH_COMMENT,
    Draft,
    as_name,
    hide,
    keep_last_word,
    mending,
    put,
)

_ATTRIBUTE = rb"#\[(?:[^][]|\[[^][]*+\])*+\]"
_PRIMITIVE = rb"str|char|bool|[iu](?:8|16|32|64|128|size)|f32|f64"


def _attributes_in_patterns(draft: Draft) -> None:
    """Braces are a pattern's if `=`, `=>`, `in`, `if`, `|` or `:` follows, or `..` ends them."""
    opened: list[list[tuple[int, int]]] = []
    for match in draft.find(
        rb"%b|\{|(\.\.\s*+\}|\}(?=[\s)]*+(?:=(?!=)|in\b|\|(?!\|)|:))|\}(?= if\b))|\}" % _ATTRIBUTE
    ):
        if match[0] == b"{":
            opened.append([])
        elif opened and match[0].startswith(b"#"):
            opened[-1].append(match.span())
        elif opened:
            attributes = opened.pop()
            for span in attributes if match[1] else ():
                draft.blank(*span)


attempts = mending(
    SLASH_COMMENT,
    rb'\b[bc]?r(?P<hashes>#*+)"(?s:.*?)(?:"(?P=hashes)|\Z)|"(?:\\(?s:.)|[^"\\])*+"?|%b' % CHARACTER,
    _attributes_in_patterns,
    # The manifest at the top of a script.
    hide(rb"\A(?:#!.*+\n)?\s*+^((-{3,}+)(?s:.*?)^\2)"),
    # trait Both = Read + Write;
    put(rb"\b(trait) \w++(?:<[^<>{};]*+>)? = [^;+]++(?:;|(?=\+))", b"type"),
    hide(rb"(?:\w|\)) (where);"),
    # str![], try!()
    as_name(rb"\b(%b|try)!\s*+[(\[{]" % _PRIMITIVE),
    keep_last_word(rb"\b(safe +(?:fn|static)|unsafe +static|(?:auto|const) +trait)\b"),
    keep_last_word(rb"\b(default +(?:type|const(?! +(?:unsafe +)?fn\b)))\b"),
    # impl const Add for Size, T: ~const Add, T: [const] Add
    hide(rb"(~const|\[const\])\s|\bimpl(?:<[^{};\n]{0,200}?>)? (const) "),
    hide(rb"\b(?:let|Some\(|Ok\() ?(box) \w|\bdyn ('\w++ ?\+)"),
    # Attributes on the later items of a tuple, on a value, or on a closure's parameter.
    hide(rb"(?:= |[(=] ?\|)(%b)" % _ATTRIBUTE),
    # where (): Trait
    as_name(rb"(?:\bwhere|,)\s++(\(\)): [A-Z]"),
    # Tokens that only a macro can take.
    put(rb"(~)", b"!"),
    put(rb"(\$)\s*+[)\]}]", b"x"),
)
