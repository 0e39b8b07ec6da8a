"""The valid JavaScript and TypeScript that the grammars reject.

A mend either keeps the tree's shape, as a changed letter in a name does, or touches only what
the grammar would reject. So the rest of a mended file has the fingerprints that it had before.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache

import tree_sitter

from pairofcleats.languages.script.draft import RESERVED, Draft, ends_operand

_NAME = rb"[\w$\x80-\xff]+"
_STRING = rb"""(?:"_*"|'_*')"""
_TYPE_WORDS = b"any|bigint|boolean|never|number|object|string|symbol|undefined|unknown"


def _word(pattern: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"(?m)(?<![\w$#\x80-\xff])(?:%b)" % pattern)


# In these tables, the last group that matches is what changes.
_NAMES = _word(
    rb"(abstract|accessor|asserts|infer|unique|using)(?=[ \t]*[-+/&|<>(.,;:=?!)\]}])"
    rb"|(keyof|readonly)(?=[ \t]*[.,;:=?)])"
    # With no semicolon before it, a line that starts like an operator goes on from the last.
    rb"|^[ \t]*(in)(?:stanceof)?(?=[\d_$]|\??[:(<])"
    rb"|(?:^[ \t]*|(?:let|const|var) )(as|satisfies)(?=[ \t]*[=.:;])"
    rb"|export\s*\*\s*as\s+(\w)"
)
_TUPLE_LABELS = re.compile(
    rb"[\[,]\s*(?:\.\.\.)?(%b|%b)\??:" % (_TYPE_WORDS, b"|".join(sorted(RESERVED - {b"this"})))
)
_BLANKS = _word(
    rb"import\s+(defer(?=\s*\*)|source(?=\s+%b\s+from\b))|import(\.(?:defer|source))(?=\s*\()"
    rb"|(?:static|override|abstract)[ \t]+(accessor)(?=[ \t]+[\w$#\[\"'])" % _NAME
)
_TYPESCRIPT_BLANKS = _word(
    rb"abstract\s+(override)(?=\s+(?:readonly\s+)?%b[?!]?[ \t]*[:;}\n])"
    rb"|static[ \t]+(declare)(?=[ \t]+[\w$])|(static)(?=\s+(?:readonly\s+)?\[\w+:)"
    rb"|default\s+(abstract)(?=\s+class\s*(?:[{<]|extends\b|implements\b))"
    rb"|export\s+(type)(?=\s*\*)|keyof\s+(readonly)\b"
    rb"|import\s+(type)(?=\s+[\w$]+\s*=(?!\s*require\b))"
    rb"|(export)(?=\s+import\s+(?:type\s+)?[\w$]+\s*=\s*require\b)" % _NAME
)
_VARIANCE = re.compile(rb"[<,]\s*(in\s+out|in|out)(?=\s+%b\s*(?:[=,>]|extends\b))" % _NAME)
_SPECIFIERS = _word(rb"(?:import|export)(?:\s+type)?(?:\s+%b\s*,)?\s*\{([^{}]*)\}" % _NAME)
_SPECIFIER_WORD = re.compile(rb"%b|%b" % (_NAME, _STRING))
_ATTRIBUTES = _word(
    rb"(import|export)\b(?:[\w$\s,*]{0,200}(?:\{[^{}]*\}\s*)?\bfrom)?\s*%b"
    rb"\s*((with|assert)\s*\{[^{}]*\})" % _STRING
)
_USING_IN_LOOP = _word(rb"for\s*(?:await\s*)?\(\s*(await\s+|)(using)\s+(?!of\s)%b\s*(of|=)" % _NAME)
_TYPED_USING = _word(rb"(await[ \t]+|)(using)[ \t]+%b[ \t]*:" % _NAME)
_ACCESSOR = _word(rb"(accessor)(?=[ \t]+(?!(?:in|instanceof|of|as|from)\b)[\w$#])")
_IMPORTED_TYPE = _word(
    rb"(?:(typeof|keyof)\s+)?(import\(%b\))(?!\.(?:then|catch|finally)\b)((?:\.%b)*)([\[<]?)"
    % (_STRING, _NAME)
)
_INDENTED_ANGLE = re.compile(rb"(?m)^[ \t]+<(?=\s*[\w$])")
_CONTINUES_TYPE = re.compile(rb"(?:=>|\b(?:as|async|extends|function|is|keyof|satisfies))\Z")
_ANGLE = re.compile(rb"(?<=[\w$)\]])<")
_ARGUMENTS = re.compile(rb"`|\((\s*\))?")
_DOUBTFUL_TYPE = re.compile(rb"\A<\s*<|import\(|\?\s*[,\]]")
_ANONYMOUS_DEFAULT = _word(rb"(export default (?:async )?function)\s*(?=[(<])")
_IN_SIGNATURE = re.compile(rb"=>|[(\[{<;}]|\bexport\b|\Z")
_NESTED_GLOBAL = re.compile(rb"(?m)(?:^[ \t]+|[{;] )global( )\{")
_LONGEST_TYPE_ARGUMENTS = 5000


def attempts(*mends: Callable[[Draft], None], has_jsx: bool) -> Callable[[bytes], Iterator[bytes]]:
    """The text as it is, and then with one more of the mends each time."""

    def texts(text: bytes) -> Iterator[bytes]:
        yield text
        draft = Draft(text, has_jsx=has_jsx)
        _common(draft)
        for mend in mends:
            mend(draft)
            yield bytes(draft.mended)

    return texts


def javascript(draft: Draft) -> None:
    for found in _ATTRIBUTES.finditer(draft.code):
        if found[3] == b"assert":
            draft.blank(*found.span(2))
    for found in _USING_IN_LOOP.finditer(draft.code):
        if found[3] == b"=":
            _as_constant(draft, found)
    for found in _ACCESSOR.finditer(draft.code):
        if not draft.before(found.start()).endswith(b"static"):
            draft.put(found.start(), b"static  ")


def typescript(draft: Draft) -> None:
    code = draft.code
    for start, _ in _targets(_TUPLE_LABELS, code):
        draft.put(start, b"_")
    for span in (*_targets(_TYPESCRIPT_BLANKS, code), *_targets(_VARIANCE, code)):
        draft.blank(*span)
    for start, _ in _targets(_NESTED_GLOBAL, code):
        draft.put(start, b";")
    for found in (*_USING_IN_LOOP.finditer(code), *_TYPED_USING.finditer(code)):
        if not found[0].endswith(b"="):
            _as_constant(draft, found)
    for found in _IMPORTED_TYPE.finditer(code):
        if found[1] == b"keyof" or (found[3] and found[4] and not found[1]):
            draft.put(found.start(2), b"_" * len(found[2]))
    _part_call_signatures(draft)
    _name_default_overloads(draft)


def _common(draft: Draft) -> None:
    code = draft.code
    for start, _ in _targets(_NAMES, code):
        draft.put(start, b"_")
    for span in _targets(_BLANKS, code):
        draft.blank(*span)
    for found in _ATTRIBUTES.finditer(code):
        if found[1] == b"export":
            draft.blank(*found.span(2))
    for found in _SPECIFIERS.finditer(code):
        for specifier in re.compile(rb"[^,]+").finditer(code, *found.span(1)):
            # In `type a as b`, every second word from the end is a name.
            for name in list(_SPECIFIER_WORD.finditer(code, *specifier.span()))[::-2]:
                if name[0] in RESERVED or name[0] in (b"type", b"as"):
                    draft.put(name.start(), b"_")
    for found in re.finditer(rb"\?\.\d", code):
        draft.put(found.start() + 1, b"0")


def _targets(pattern: re.Pattern[bytes], code: bytes) -> Iterator[tuple[int, int]]:
    return (found.span(found.lastindex or 0) for found in pattern.finditer(code))


def _as_constant(draft: Draft, using: re.Match[bytes]) -> None:
    draft.blank(*using.span(1))
    draft.put(using.start(2), b"const")


def _part_call_signatures(draft: Draft) -> None:
    """The grammar takes `<T>(a: T): T` on a new line for type arguments of the line before."""
    for found in _INDENTED_ANGLE.finditer(draft.code):
        start = found.end() - 1
        end, before = draft.past_brackets(start), draft.before(start)
        if (
            end
            and draft.code[end : end + 1] == b"("
            and (ends_operand(before) or before.endswith((b">", b"void")))
            and not _CONTINUES_TYPE.search(before)
            and draft.mended[start - 1] in b" \t"
        ):
            draft.put(start - 1, b";")


def type_arguments(draft: Draft) -> None:
    """Those of a call or a tagged template, which the grammar may take for comparisons.

    Whether it rejects them depends on what stands around them, so this mend is the last resort.
    """
    code, done = draft.code, 0
    for found in _ANGLE.finditer(code):
        start, end = found.start(), draft.past_brackets(found.start())
        if end is None or start < done or end - start > _LONGEST_TYPE_ARGUMENTS:
            continue
        after = _ARGUMENTS.match(code, end)
        if after is None or not (after[0] == b"`" or _DOUBTFUL_TYPE.search(code[start:end])):
            continue
        done, rest = end, b"``" if after[0] == b"`" else b"(a)"
        if after[0] != b"`" and (after[1] or _has_trailing_comma(draft, end)):
            rest = b"()"
        if _parses(b"f%b%b" % (bytes(draft.mended[start:end]), rest)):
            continue
        for imported in _IMPORTED_TYPE.finditer(code, start, end):
            draft.put(imported.start(2), b"_" * len(imported[2]))
        types = bytes(draft.mended[start:end])
        if not _parses(b"f%b%b" % (types, rest)) and _parses(b"let a: F %b" % types):
            draft.blank(start, end)


def _has_trailing_comma(draft: Draft, start: int) -> bool:
    end = draft.past_brackets(start)
    return end is not None and draft.before(end - 1).endswith(b",")


@cache
def _parser() -> tree_sitter.Parser:
    from tree_sitter_typescript import language_typescript

    return tree_sitter.Parser(tree_sitter.Language(language_typescript()))


def _parses(text: bytes) -> bool:
    return not _parser().parse(text).root_node.has_error


def _name_default_overloads(draft: Draft) -> None:
    """A function with no body needs a name, and the only room for one is in its keywords."""
    for found in _ANONYMOUS_DEFAULT.finditer(draft.code):
        if not _has_body(draft, found.end()):
            draft.put(found.start(), b"declare function".ljust(len(found[1]) - 1) + b"_")


def _has_body(draft: Draft, at: int) -> bool:
    while (found := _IN_SIGNATURE.search(draft.code, at)) and found[0] not in b";} export":
        before = draft.before(found.start())
        is_after_type = ends_operand(before) or before.endswith((b">", b"void"))
        if found[0] == b"{" and is_after_type and not _CONTINUES_TYPE.search(before):
            return True
        at = draft.past_brackets(found.start()) or found.end()
    return False
