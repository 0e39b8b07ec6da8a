"""JavaScript with Flow's annotations, mended into what the TSX grammar takes."""

import re
from collections.abc import Callable

from msgspec import Struct

from pairofcleats.languages.script.draft import OPERATORS, Draft
from pairofcleats.languages.script.flow_types import NoType, Types, is_word

_MARK = re.compile(
    rb"(?m)^[ \t]*(?://|/?\*)[^\n]{0,200}?(?<![\w`])@(?:no)?flow(?![\w/-])"
    rb"|^import type(?:of)? (?!from\b)[\w${*]"
)
_HEAD = 4096
_LONGEST_PATTERN = 200
_VARIABLES = (b"const", b"let", b"var")
_BEFORE_OBJECT = (b"(", b"[", b",", b":", b"=", b"?", b"|", b"&", b"??", b"return", b"default")
_DECLARATIONS = (*_VARIABLES, b"class", b"function", b"async", b"component", b"enum", b"interface")


def is_flow(text: bytes) -> bool:
    head = text[:_HEAD]
    return (b"flow" in head or b"import type" in head) and _MARK.search(head) is not None


def mend(draft: Draft) -> None:
    _Code(Types(draft)).read()


class _Brackets(Struct):
    opener: bytes = b""
    # The token before them, leaving out type parameters.
    lead: bytes = b""
    is_class: bool = False
    is_component: bool = False
    is_object: bool = False
    # How many colons are due to a `?` or a `case`.
    colons_due: int = 0
    # The keyword whose brackets come next.
    awaits: bytes = b""
    # For the cases of a `match`: whether each has a `value` or a `block`.
    match: bytes = b""
    # The token before `lead`.
    lead_follows: bytes = b""


class _Code:
    """Finds where types start. Of the code between them, it follows little but the brackets."""

    def __init__(self, types: Types) -> None:
        self._types = types
        self._open = [_Brackets()]
        self._closed = _Brackets()
        # Where the last type parameters ended, and the token before them.
        self._angles = 0, b""
        self._readers = {
            b":": self._annotation,
            b"<": self._type_parameters,
            b"%checks": self._predicate,
            b"as": self._cast,
            b"component": self._component,
            b"declare": self._declare,
            b"enum": self._enum,
            b"hook": self._hook,
            b"interface": self._interface,
            b"opaque": self._alias,
            b"renders": self._renders,
            b"type": self._alias,
            b"+": self._variance,
            b"-": self._variance,
        }

    def read(self) -> None:
        types = self._types
        while token := types.peek():
            reader = self._reader(token, types.peek(-1))
            if not (reader and types.attempt(reader)):
                self._follow(token, self._open[-1])
                types.at += 1

    def _reader(self, token: bytes, last: bytes) -> Callable[[], None] | None:
        inside, closed = self._open[-1], self._closed
        if inside.match and last in (b"{", b"," if inside.match == b"value" else b"}"):
            return self._case
        if (closed.lead, last, token) == (b"match", b")", b"{"):
            is_function = inside.is_class or closed.lead_follows in (b"function", b".", b"*")
            is_method = inside.is_object and closed.lead_follows in (b"{", b",", b"async")
            return None if is_function or is_method else self._match
        return self._readers.get(token) if last != b"." else None

    def _follow(self, token: bytes, inside: _Brackets) -> None:
        types = self._types
        if token in (b"(", b"[", b"{"):
            lead = self._angles[1] if self._angles[0] == types.at else types.peek(-1)
            is_class = (inside.awaits, token) == (b"class", b"{")
            is_component = (inside.awaits, token) == (b"component", b"(")
            if is_class or is_component:
                inside.awaits = b""
            opened = _Brackets(token, lead, is_class, is_component, lead_follows=types.peek(-2))
            opened.is_object = token == b"{" and lead in _BEFORE_OBJECT
            self._open.append(opened)
        elif token in (b")", b"]", b"}") and len(self._open) > 1:
            self._closed = self._open.pop()
        elif token in (b"?", b"case") and types.peek(1) not in b":,)=" and types.peek(-1) != b".":
            inside.colons_due += 1
        elif token in (b":", b";"):
            inside.colons_due = max(0, inside.colons_due - 1) if token == b":" else 0
        elif token == b"class" and types.peek(-1) != b"." and types.peek(1) not in b":(":
            inside.awaits = token

    def _annotation(self) -> None:
        types, inside = self._types, self._open[-1]
        start, last = types.at, types.peek(-1)
        lead = self._closed.lead if last in (b"]", b"}") else types.peek(-2)
        is_variable = lead in _VARIABLES
        if inside.colons_due or not (
            last == b")" or inside.opener == b"(" or inside.is_class or is_variable
        ):
            raise NoType
        if types.take(b":", to=b"" if types.peek(1) == b"%checks" else None) and (
            types.peek() == b"%checks"
        ):
            return
        lead = self._closed.lead
        is_arrow = last == b")" and (not is_word(lead) or lead in OPERATORS or lead == b"async")
        types.result(before_arrow=is_arrow)
        if is_variable and types.peek() in (b"of", b"in"):
            types.blank_from(start)

    def _type_parameters(self) -> None:
        types, lead = self._types, self._types.peek(-1)
        types.angles()
        if types.peek() != b"(" and self._open[-1].awaits != b"class":
            raise NoType
        self._angles = types.at, lead

    def _predicate(self) -> None:
        self._types.need(b"%checks", to=b"")

    def _cast(self) -> None:
        types = self._types
        types.at += 1
        if self._open[-1].is_component and types.peek(-3) in b"(,":
            types.blank_from(types.at - 2)
        elif types.peek() in b"(<=" and not types.is_spaced(types.at - 1):
            raise NoType
        else:
            types.type()

    def _variance(self) -> None:
        types = self._types
        starts_member = types.peek(-1) in (b"{", b"}", b";", b"static", b"declare")
        if not (self._open[-1].is_class and (starts_member or types.peek(2) == b":")):
            raise NoType
        if self._open[-1].colons_due:
            raise NoType
        types.take(b"+", b"-", to=b"")

    def _keyword(self, keyword: bytes, to: bytes | None = None) -> None:
        """It is one only if a name follows on its line."""
        types = self._types
        types.need(keyword, to)
        if not types.is_on_same_line() or types.peek() in (b"in", b"of", b"instanceof", b"as"):
            raise NoType
        types.name()

    def _component(self) -> None:
        self._keyword(b"component", b"function")
        self._open[-1].awaits = b"component"

    def _hook(self) -> None:
        """`function` is longer than `hook`, so it takes all of the name but the last letter."""
        types, start = self._types, self._types.at
        self._keyword(b"hook")
        name = types.peek(-1)
        if len(name) < len(b"useAb") or not name.startswith(b"use") or not types.is_spaced(start):
            raise NoType
        types.put(start, b"function".ljust(len(b"hook") + len(name)) + b"_")

    def _case(self) -> None:
        """A pattern of `match` becomes a key in an object, or nothing before a block."""
        types, start, depth = self._types, self._types.at, 0
        while depth or types.peek() != b"=>":
            depth += (types.peek() in b"([{") - (types.peek() in b")]}")
            if depth < 0 or types.peek() in b";`" or types.at - start > _LONGEST_PATTERN:
                raise NoType
            types.at += 1
        types.blank_from(start)
        if self._open[-1].match == b"value":
            types.put(start, b"_" * len(types.tokens[start]))
        types.need(b"=>", to=b":" if self._open[-1].match == b"value" else b"")

    def _match(self) -> None:
        types, is_statement = self._types, self._closed.lead_follows in b";{}"
        if not (types.is_spaced(types.at - 1) and types.is_on_same_line()):
            raise NoType
        types.put(types.at - 1, b");" if is_statement else b")+")
        types.need(b"{")
        self._open.append(_Brackets(b"{", match=b"block" if is_statement else b"value"))

    def _renders(self) -> None:
        if self._types.peek(-1) != b")" or not self._closed.is_component:
            raise NoType
        self._types.renders(b":")
        self._types.type()

    def _enum(self) -> None:
        types = self._types
        self._keyword(b"enum")
        if types.take(b"of"):
            types.name()
            types.blank_from(types.at - 2)
        types.need(b"{")
        while not types.take(b"}"):
            if types.peek() in b"{;":
                raise NoType
            types.take(types.peek(), to=b"" if types.peek() == b"..." else None)

    def _interface(self, keyword: bytes = b"interface") -> None:
        self._keyword(keyword)
        self._types.angles()
        self._types.bases()
        self._types.members(of_class=keyword == b"class")

    def _alias(self) -> None:
        types = self._types
        is_opaque = types.take(b"opaque", to=b"")
        start = types.at
        if types.peek(1) == b"*" and types.peek(-1) == b"export":
            types.need(b"type", to=b"")
            return
        self._keyword(b"type")
        types.angles()
        if is_opaque and types.take(b":", to=b"="):
            types.type()
            if types.take(b"=", to=b"|"):
                types.type()
        elif is_opaque and types.peek() != b"=":
            types.put(start, b"var")
            types.blank_from(start + 2)
        else:
            types.need(b"=")
            types.type()

    def _declare(self) -> None:
        types = self._types
        types.need(b"declare")
        if types.peek(1) == b"." and types.take(b"module"):
            types.at += 1
            types.need(b"exports")
            types.need(b":")
            types.type()
            return
        if types.peek(1) == b"default" and types.peek(2) not in _DECLARATIONS:
            self._declared_default()
            return
        if types.take(b"export"):
            types.put(types.at - 2, b"")
            types.take(b"default")
        if types.peek() == b"class":
            self._interface(b"class")
        elif types.peek() in (b"function", b"component"):
            self._keyword(types.peek(), b"function")
            types.signature()

    def _declared_default(self) -> None:
        """`declare export default T` becomes a variable of that type."""
        types = self._types
        types.need(b"export", to=b"const")
        types.need(b"default", to=b"_efault:" if types.is_spaced(types.at) else None)
        types.type()
