"""Valid Kotlin that the grammar rejects."""

import re
from itertools import islice

from pairofcleats.languages.mending import (
    BRACKETS,
    CHARACTER,
    SLASH_COMMENT,
    Draft,
    as_name,
    hide,
    mending,
    put,
    respell,
)

_TEMPLATE = rb'\$\{(?:[^{}"\n]|"[^"\n]*+")*+\}'
_STRING = rb'"""(?s:.*?)(?:"{3,}+|\Z)|"(?:\\.|%b|[^"\\\n])*+"?|%b|`[^`\n]*+`' % (
    _TEMPLATE,
    CHARACTER,
)
_ANNOTATION = rb"@[\w.:]++(?:%b)?+" % BRACKETS
_SOFT_KEYWORDS = (
    rb"open|final|by|inner|sealed|abstract|override|operator|internal|public|private"
    rb"|protected|external|inline|infix|const|suspend|annotation|enum|vararg|lateinit|where"
    rb"|property|init|constructor|companion|tailrec|out"
)


def _dollar_prefixes(draft: Draft) -> None:
    """The string is made to start at its prefix. Shorter runs of dollars start no template."""
    for match in draft.find(rb'(?<!\$)(\$\$++)("++)'):
        real = bytes(draft.text[match.start(2) : match.end()])
        plain = re.sub(rb"(?<!\$)\${1,%d}+(?!\$)" % (len(match[1]) - 1), _underscores, real)
        quotes = 3 if real.startswith(b'"""') else 1
        draft.text[match.start() : match.end()] = (
            real[:quotes] + b"_" * len(match[1]) + plain[quotes:]
        )


def _underscores(match: re.Match[bytes]) -> bytes:
    return b"_" * len(match[0])


def _last_members(draft: Draft) -> None:
    """The grammar wants the last member of a body ended, even on the line of the brace."""
    is_body: list[bool] = []
    for match in draft.find(
        rb"(\b(?<!::)(?:class|interface|object)\b(?:[^{}()\n]|%b){0,300}+)?\{"
        rb"(?=(\s*+override\b)?)|\}" % BRACKETS
    ):
        at = match.start()
        if match[0] != b"}":
            is_body.append(bool(match[1] or match[2]))
        elif is_body and is_body.pop() and re.fullmatch(rb"[^\s{;,] ", draft.code[at - 2 : at]):
            draft.write(at - 1, b";")


def _constructors_below(draft: Draft) -> None:
    """The grammar wants a primary constructor to start on its class's line."""
    for match in draft.find(
        rb"\bclass \w++(?:<[^\n{(]*>)?+[ ]*+(\n\s*+)(?:\s*+(?:%b|[a-z]++(?<!constructor)))*+"
        rb"\s*+constructor\s*+\(" % _ANNOTATION
    ):
        start, end = match.span(1)
        draft.write(start, b" " * (end - start))
        # Later lines keep their numbers if the breaks go where they mean nothing.
        spare = re.compile(rb"(?<=[\n,:]) ").finditer(match.string, end, end + 2000)
        free = (each.start() for each in spare if draft.text[each.start()] == ord(" "))
        for at in islice(free, match[1].count(b"\n")):
            draft.write(at, b"\n")


attempts = mending(
    SLASH_COMMENT,
    _STRING,
    _dollar_prefixes,
    # is Item if item.ready ->
    hide(
        rb"^[ \t]*+(?:!?is [\w.]++(?:<[^\n()]*?>)?\??|else|null|[A-Z][\w.]*+) "
        rb"(if\b(?:(?!->)[^\n{}])++)->"
    ),
    # context(log: Log) fun save()
    respell(
        rb"^[ \t]*+(context\(\s*+\w++\s*+:(?:[^()]|%b)*+\))" % BRACKETS,
        lambda old: b"@" + b"x" * 6,
    ),
    # block: context(Log) () -> Unit
    hide(rb"(?::|=|\bsuspend) (context%b) ?[\w(]" % BRACKETS),
    put(rb"@all(:)", b"_"),
    # suspend { 1 }
    as_name(rb"\b(suspend) ?\{"),
    # Soft keywords as names.
    as_name(
        rb"(?<![@\w])(?!(?:constructor|suspend)\s*+\()(%b)(?:[(.,)]|\??\.| =|: )" % _SOFT_KEYWORDS
    ),
    as_name(rb"(?:[=!]|&& |\|\| |= )(%b)(?:$| &&| \|\|)" % _SOFT_KEYWORDS),
    as_name(rb"\b(dynamic)(?:\.|: )|(?:\w\(|, )(dynamic)(?:\)(?! ?->)|, [a-z])"),
    as_name(rb"\b(suspend)(?:\(\w++\)(?! ?->)|: )"),
    # After a variable, the grammar takes any `get` or `set` for its accessor.
    as_name(
        rb"^[ \t]*+(?:([gs]et)(?: [-+*/]?= | ?[{<.\[])|(get)\((?!\))|(set)\((?:\)|\"|\w++[,.(]))"
    ),
    as_name(rb"[\w)}] (get) [\w(](?!\))|\bva[lr] (dynamic)\b"),
    # An empty array in an annotation.
    as_name(rb"[\w>] = (\[\])"),
    # Trailing commas that the grammar lacks.
    hide(rb"\w\[[^][]{0,400}?(,)\s*+\]"),
    hide(rb"\bfun <[^(){}]{0,999}?(,)\s*+>"),
    hide(rb"(;)\s*+else\b(?! ?->)|\w(\?)::"),
    # The grammar takes `in1` at the start of a line for an operator.
    as_name(rb"^[ \t]*+((?:in|is|as)[\d_])"),
    # The grammar takes an annotation on an accessor only after a type or a block.
    hide(rb"\bget\(\) =.*+\s++((?:%b\s++)++)(?:[a-z]++ )?set\b" % _ANNOTATION),
    hide(rb"= \{\}\s++((?:%b\s++)++)(?:[a-z]++ )?set$" % _ANNOTATION),
    hide(rb"\bva[lr] \w++\n\s*+((?:%b\s++)++)get\(\)" % _ANNOTATION),
    # Two annotations of the file on one line.
    put(rb"^@file:\w++(?:%b)?+( )@file:" % BRACKETS, b";"),
    # A line that starts with a reference.
    as_name(rb"[})]\n[ \t]*+(::)\w"),
    _last_members,
    _constructors_below,
)
