"""Valid C and C++ that the grammars still reject once the plain macros are hidden."""

import re

from pairofcleats.languages.conditions import groups, is_balanced, keep_first_branch
from pairofcleats.languages.mending import (
    BRACKETS,
    CHARACTER,
    QUOTED,
    SLASH_COMMENT,
    Draft,
    as_name,
    hide,
    mended,
    put,
)

_STRING = rb'\b(?:u8|[uUL])?R"(?P<end>[^(\s"]{0,16})\((?s:.*?)(?:\)(?P=end)"|\Z)|%b|%b' % (
    QUOTED,
    CHARACTER,
)
_MACRO = rb"(?:_*+[A-Z][A-Z0-9_]++|__[a-z]\w*+(?<!_t))\b"
_ARGUMENTS = rb"[ \t]*+%b" % BRACKETS
_WORD = rb"(?!\d)\w++(?:(?:(?<=\btemplate) )?<(?:[^<>;(){}|]|<[^<>;(){}|]*+>){0,200}+>)?+"
_NAME = rb"%b(?:::~?%b)*+" % (_WORD, _WORD)
_BUILT_IN = frozenset(
    b"void char short int long float double signed unsigned bool auto __int32 __int64 "
    b"__int128".split()
)
_TAGS = frozenset(b"struct union enum class typename".split())
_QUALIFIERS = frozenset(
    b"const volatile static extern inline register typedef restrict __restrict "
    b"__restrict__ virtual explicit constexpr consteval constinit friend mutable "
    b"thread_local _Thread_local _Noreturn _Atomic __inline __inline__ __forceinline "
    b"__extension__ __thread __cdecl __stdcall template final override noexcept".split()
)
_NOT_DECLARING = frozenset(
    b"return else case goto new delete sizeof throw do if while for switch using "
    b"namespace operator and or not xor public private protected co_await co_return "
    b"co_yield requires concept asm __asm __asm__ __attribute__ __attribute __declspec "
    b"alignas decltype".split()
)


def _misplaced_conditions(draft: Draft) -> None:
    """The grammars take `#if` only around whole statements, declarations and enumerators."""
    for group in groups(draft):
        filled = [each for each in group.branches if each]
        is_whole = all(is_balanced(each) and each.endswith((b";", b"}")) for each in filled)
        goes_on = group.before.endswith((b"=", b"(", b",", b"&&", b"||", b"else", b"do"))
        has_else = any(each.startswith(b"else") for each in (*filled, group.after))
        is_enum = re.search(rb"\benum\b[^;{}]*+\{[^;{}]*+\Z", group.before)
        if not filled or is_enum or (is_whole and not goes_on and not has_else):
            continue
        is_list = all(is_balanced(each) and each.endswith(b",") for each in filled)
        if is_list or (is_whole and not goes_on):
            for line in group.lines:
                draft.blank(*line)
        else:
            keep_first_branch(draft, group)


def _directives(draft: Draft) -> None:
    """One inside a list is hidden. The others are kept from the mends that follow."""
    is_in_list = False
    for match in draft.find(
        rb"^[ \t]*+#[ \t]*+(\w*+)(?:\\\n|.)*+|((?:=|\benum\b[ \w]{0,80}+)\s*+\{|\S)[ \t]*+$"
    ):
        if match[2]:
            is_in_list = match[2] in (b",", b"=") or len(match[2]) > 1
        elif is_in_list and match[1] in (b"include", b"define", b"undef", b"pragma", b"error"):
            draft.blank(*match.span())
        else:
            draft.code[match.start() : match.end()] = re.sub(rb".", b" ", match[0])


def _macro_statements(draft: Draft) -> None:
    """A macro that has a line to itself may bring its own semicolon."""
    line = rb"%b(?:%b)?+[ \t]*+(?=\n|\})" % (_MACRO, _ARGUMENTS)
    for run in draft.find(rb"(?:\A|[;{}]|(?<!:):(?!:))((?:\s*+%b)++)\s*+(?=(.?))" % line):
        is_used = run[2] and run[2] in b'{;,=.-+*/|&?:<>)("'
        is_type = re.compile(rb"[\w:]++\(").match(run.string, run.end())
        is_in_list = run[2] == b"}" and b"(" not in run[1] and run[0][:1] != b";"
        macros = list(re.compile(line).finditer(run.string, run.start(1), run.end(1) + 1))
        if (
            is_used
            or is_in_list
            or (is_type and b"(" not in macros[-1][0] and b"_" not in macros[-1][0])
        ):
            macros.pop()
        for each in macros:
            draft.blank(*each.span())


def _macros_in_enums(draft: Draft) -> None:
    for body in draft.find(rb"\benum\b[\w\s:]{0,200}+\{([^{};]*+)\}"):
        call = re.compile(rb"[{,]\s*+((?:%b%b\s*+,?\s*+)++)" % (_MACRO, BRACKETS))
        for each in call.finditer(body.string, body.start(1) - 1, body.end(1)):
            draft.blank(*each.span(1))


def _surplus_words(draft: Draft) -> None:
    """A declaration has one type and one name, so any other word in it is a macro."""
    for run in draft.find(rb"(?<![\w.])(?<!\w::)%b(?:[\s*&]++%b){2,}+" % (_NAME, _NAME)):
        words = list(re.compile(_NAME).finditer(run.string, *run.span()))
        is_statement = any(each[0].rpartition(b":")[2] in _NOT_DECLARING for each in words)
        if is_statement or not re.search(rb"\w\s+\w", run[0]):
            continue
        for word in _surplus(words):
            arguments = re.compile(rb"(?:%b)?" % _ARGUMENTS).match(run.string, word.end())
            assert arguments is not None
            if word is words[0] and not arguments[0] and len(word[0]) >= len(b"const"):
                # As a qualifier, it stays inside the definition that it starts.
                draft.write(word.start(), b"const".ljust(len(word[0])))
            else:
                draft.blank(word.start(), arguments.end())


def _surplus(words: list[re.Match[bytes]]) -> list[re.Match[bytes]]:
    def is_macro(word: re.Match[bytes]) -> bool:
        return bool(re.fullmatch(_MACRO, word[0]))

    plain, typed = [], None
    words = [each for each in words if each[0].partition(b"<")[0].strip() not in _QUALIFIERS]
    for at, word in enumerate(words):
        if word[0] in _BUILT_IN or word[0] in _TAGS or (at and words[at - 1][0] in _TAGS):
            typed = word
        else:
            plain.append(word)
    if typed is None and len(plain) < 3:
        return []
    after = [each for each in plain if typed is None or each.start() > typed.start()]
    name = after[-1] if after else None
    if name and is_macro(name) and len(after) > 1 and not is_macro(after[-2]):
        name = after[-2]
    if typed is None and name:
        before = [each for each in plain if each.start() < name.start()]
        typed = max(reversed(before), key=lambda each: not is_macro(each))
    return [each for each in plain if each is not name and each is not typed]


_MENDS = (
    _misplaced_conditions,
    _directives,
    # enum { NAMES(AS_ENUMERATOR) LAST };
    _macros_in_enums,
    # Qt's sections, and its word for sending a signal.
    put(rb"^[ \t]*+(signals|Q_SIGNALS)[ \t]*+:(?!:)", b"public"),
    hide(rb"\b(?:public|protected|private)[ \t]++(slots|Q_SLOTS)[ \t]*+:"),
    hide(rb"(?<![\w.>])(emit|Q_EMIT)[ \t]++(?=\w++(?:->|\.|::|\(\)->))"),
    # for_each(item, list) put(item);
    put(rb"^[ \t]++(\w*(?i:for_?each)\w*+)%b\s*+(?=[\w{])" % _ARGUMENTS, b"while"),
    # LIST_HEAD(, item) items;
    hide(rb"(?:^|static )[ \t]*+%b(\([\w ]*+,[\w ,*]*+\))[ \t*]++\w++\s*+[;=\[]" % _MACRO),
    _macro_statements,
    # "at " QUOTE(line)
    hide(rb'"\s++(%b%b)|(?<![\w.])(%b%b)\s++"' % (_MACRO, BRACKETS, _MACRO, BRACKETS)),
    # (char FAR *), (maybe_const char *)
    hide(
        rb"[(,]\s*+(?:(?:const|struct|unsigned) )*+\w++ (?:const )?+(%b) ?\*(?: (%b) ?\*)?[,)]"
        % (_MACRO, _MACRO)
    ),
    hide(rb"[(,]\s*+([a-z]\w*_const) \w"),
    # compare(a, b, >), PAIR(a, )
    as_name(rb",\s*+([<>]=?|[=!]=)\s*+[,)]"),
    hide(rb"(,)\s*+\)|\((,)"),
    # size_of_member(struct item, name)
    hide(rb"\w(?<!\boffsetof)\((struct) \w++,\s*+[\w.]++\)(?<![\w.]_t\))\s*+[^;\s{]"),
    # int count PARAMS((void));
    hide(rb"\w (__P|OF|PARAMS) ?(\()%b(\))" % BRACKETS),
    # void printflike(1, 2) say(const char *format, ...)
    hide(rb"\w[ *]++(\w++\(\d++, ?\d++\))\s++\w++\("),
    # typedef int (API *Callback)()
    hide(rb"\btypedef [\w *]++\((%b) ++\*? *+\w++\)\s*+\(" % _MACRO),
    # TRY { ... }
    hide(rb"[;{})]\s*+([A-Z]++_(?:TRY|CATCH\w*+(?:%b)?+))\s*+\{" % BRACKETS),
    # va_arg(list, const char *)
    as_name(
        rb"(?:\bva_arg|\b%b)\((?:[\w .>*&-]*+, ?+)*?"
        rb"((?:const |struct |unsigned )*+\w++ ?\*++|(?:struct|unsigned) \w++)[,)]" % _MACRO
    ),
    # template <typename T, ENABLE_IF(is_small<T>)>
    hide(rb"\btemplate ?<[^;{}()]{0,300}?,\s*+%b(%b)>" % (_MACRO, BRACKETS)),
    # void (Shelf::*method)()
    hide(rb"\((\w++::)\*\w*+\)\s*+\("),
    _surplus_words,
    # API ~Shelf();
    hide(rb"^[ \t]*+(%b) ~\w++\(" % _MACRO),
    # static Level levels[] LEVEL_NAMES;
    hide(rb"\w\[\w*+\] (%b);" % _MACRO),
    # } PACKED item;
    hide(rb"^\} (%b) \w++;" % _MACRO),
)


_CPP_MENDS = (
    # "%" PRIu64
    hide(rb'"((?:\s++(?:(?:PRI|SCN)\w++|%b))++)\s*+[",;)]' % _MACRO),
    # LIST_ENTRY(item) next;
    hide(rb"^[ \t]++%b ?(\(\w++\))[ \t]++[a-z]\w*+;" % _MACRO),
    # void put(const Item* = nullptr)
    hide(rb"(?:\w|\w>)(\*++)\s++=\s"),
    # Item* operator->() LIFETIME_BOUND {
    hide(rb"\boperator ?(?:\(\)|[^\w\s(]{1,3})%b(?: const)?\s++(%b)\s*+[;{]" % (BRACKETS, _MACRO)),
    # GoogleTest's macros take types and statements.
    hide(rb"^[ \t]*+(MOCK_METHOD%b);|^MATCHER\w*+\(\w++((?:[^()]|%b)*+)\)" % (BRACKETS, BRACKETS)),
    # (shelf->*method)()
    put(rb"\w(->\*)", b"+"),
    # template class Shelf<int>;
    hide(rb"^((?:extern )?template (?:class|struct))\s++[\w:]++<[^;{}]{0,300}>;"),
)


def mend(text: bytes, *, is_cpp: bool) -> bytes:
    return mended(text, SLASH_COMMENT, _STRING, _MENDS + _CPP_MENDS * is_cpp)
