"""Valid Swift that the grammar rejects."""

import re

from pairofcleats.languages.conditions import groups
from pairofcleats.languages.mending import (
    BRACKETS,
    SLASH_COMMENT,
    Draft,
    as_name,
    hide,
    mending,
    put,
    respell,
)

_STRING = (
    rb'(?<!#)(?P<hashes>#++)"(?s:.*?)(?:"(?P=hashes)|\Z)|"""(?:\\(?s:.)|(?!""")[^\\])*+(?:""")?'
    rb'|"(?:\\(?=\()%b|\\.|[^"\\\n])*+"?' % BRACKETS
)
_ATTRIBUTES = rb"(?:@\w++(?:%b)?+\s*+)++" % BRACKETS


def _conditions(draft: Draft) -> None:
    """The grammar takes no `#if` around attributes, or around the first case of a `switch`."""
    for group in groups(draft):
        starts_switch = re.search(rb"\bswitch [^{\n]*+\{\Z", group.before)
        if starts_switch or re.fullmatch(_ATTRIBUTES, group.branches[0]):
            for line in group.lines:
                draft.blank(*line)


def _local_modifiers(draft: Draft) -> None:
    """The grammar takes `nonisolated(unsafe)` only in a file's or a type's own braces."""
    is_local = [False]
    for match in draft.find(
        rb"(\b(?:class|struct|enum|actor|extension|protocol) (?!func|var|let)[^{}]{0,400}+)?\{|\}"
        rb"|\b(nonisolated\(unsafe\)) (?:let|var)\b"
    ):
        if match[2] and is_local[-1]:
            draft.blank(*match.span(2))
        elif match[0] == b"}":
            del is_local[max(1, len(is_local) - 1) :]
        elif not match[2]:
            is_local.append(not match[1])


def _continued_strings(draft: Draft) -> None:
    """Spaces may follow the backslash that joins two lines of a string."""
    for match in re.finditer(rb"(?<!\\)\\(?=[ \t]++\n)", bytes(draft.text)):
        if draft.code[match.start()] == ord('"'):
            draft.text[match.start()] = ord("_")


attempts = mending(
    SLASH_COMMENT,
    _STRING,
    _conditions,
    # Any directive counts by its exact text, so a plain one can stand for those that are unknown.
    respell(
        rb"^[ \t]*+(#(?:if|elseif)\b.*\b_\w++\(.*\)|#(?:error|warning)\(.*\))",
        lambda old: b"#if ".ljust(len(old), b"x") if b"\n" not in old else old,
    ),
    # The grammar has `()` as a type, and not as a value.
    as_name(
        rb"(?:[(,:={\[]|\b(?:in|return)|\?\?|^)[ \t]*+(\(\))"
        rb"(?!\s*+(?:->|[>?=]|(?:in|async|throws)\b))"
    ),
    hide(rb"\b(__owned|__shared)\s|->\s*+(sending) [\w.]++\s*+[,)]|\b(borrowing|consuming) get\b"),
    put(rb"\b(__consuming)\s", b"nonmutating"),
    # @_lifetime(borrow self)
    hide(rb"@_?lifetime(\([^()]{0,80}?(?:borrow |inout |: copy )[^()]*+\))"),
    put(rb"(\bunsafe(?:Mutable)?Address|\byielding \w++|(?<=  )(?:borrow|mutate)) \{", b"get"),
    put(rb"\{ (borrow)(?: (mutate))? \}", b"get"),
    hide(rb"\bswitch (consume) \w"),
    # associatedtype Index: Equatable, Hashable
    put(rb"\bassociatedtype \w++: [\w.]++(,)(?: [\w.]++(,))?(?: [\w.]++(,))?", b"&"),
    hide(rb"\btypealias [^\n=]++=[^\n]*? (where\b.*)"),
    # The grammar ends these at a line break between two constraints.
    hide(
        rb"\b(?:init\??(?:<[^()]{0,200}+)?%b[\w\s]{0,40}?|associatedtype .{0,200}?\s*+)\bwhere\s++"
        rb"[^\n{]*?((?:,\n[^\n{]*?(?=,\n| ?\{|$))++)" % BRACKETS
    ),
    # In `if await isReady {`, the grammar takes the block for a trailing closure.
    hide(
        rb"\b(?:if|while|switch|for) [^{\n]{0,200}?"
        rb"\b(try[?!]?(?: await)?|(?<!in )await) [\w.?]++ \{"
    ),
    # A local function in a `case`.
    hide(rb"^[ \t]*+case .*:\n(?:(?![ \t]*+case )[^{}\n]*+\n){1,20}?[ \t]*+(@Sendable) func\b"),
    _local_modifiers,
    hide(rb": (?:@\w++ )*+(nonisolated\(nonsending\)) [(@]"),
    as_name(rb"\b_(\$)\w"),
    as_name(rb"\b(fallthrough)\s*+#"),
    # \.[id: 0]
    put(rb"\\\.(\[[^][]*+\])", b"x"),
    # catch Failure.late, Failure.lost {
    hide(rb"\bcatch [\w.]++((?:, [\w.]++)++) \{"),
    # A labelled trailing closure on a line of its own is read as a call of its label.
    hide(rb"\}[ \t]*+\n\s*+(?!default\b)\w++(:) \{"),
    _continued_strings,
    # The grammar wants a semicolon right after its statement.
    respell(rb"(?<=\S)( ++;)", lambda old: b";" if old.strip() == b";" else old),
    # (() throws -> Item).self
    put(rb"(\(\([^()\n]*+\)(?: async)?(?: throws)? -> [^()\n]++\))\.self", b"x"),
    # action: /Action.view
    put(rb"[(:] ?(/)[A-Z][\w.]*+[,)]", b"-"),
    # A regular expression that has a line to itself.
    as_name(rb"^[ \t]*+(/\^.*/)$"),
    # Swift::reduce
    as_name(rb"\w(::)\w"),
    # case .min..<0:, case (low + 1)...high:
    as_name(rb"\bcase (\.)\w++\.\.[.<]"),
    hide(rb"\bcase (\()[^()\n]++(\))\.\.[.<]"),
    # case socket(_: Address)
    as_name(rb"^[ \t]*+case \w++\((_): [A-Z]"),
    as_name(rb"^[ \t]*+(prefix|postfix|infix|final)(?: [-+]?= |\.)"),
    # case .success():
    hide(rb"\bcase (?:let )?\.\w++(\(\)):"),
)
