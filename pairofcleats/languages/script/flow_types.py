"""Reads Flow's types, and rewrites them into the nearest that TypeScript's grammar takes."""

import re
from collections.abc import Callable

from pairofcleats.languages.script.draft import Draft

_TOKEN = re.compile(
    rb"""\d[\w.]*|(?:@@|%(?=checks\b))?[\w$\x80-\xff]+|"_*"|'_*'|=>|\.\.\.|\?[.?]|\S"""
)
is_word = re.compile(rb"[\w$\x80-\xff]").match
_is_key = re.compile(rb"""[\w$\x80-\xff"']|@@""").match
_MODIFIERS = (b"static", b"proto", b"readonly", b"get", b"set")
_PREFIXES = (b"typeof", b"keyof", b"readonly", b"infer", b"unique")
_DEEPEST = 40


class NoType(Exception):
    """The tokens are not what they were tried as."""


class Types:
    """Each method reads one construct, from the token `at` on. Tokens are counted from 1."""

    def __init__(self, draft: Draft) -> None:
        found = list(_TOKEN.finditer(draft.code))
        # The empty tokens at both ends spare every look ahead or back a check.
        self.tokens = [b"", *(each[0] for each in found), b"", b"", b""]
        self._starts = [0, *(each.start() for each in found), len(draft.code)]
        self.at = 1
        self._draft = draft
        # A token's number, and what to write over it. Spaces fill the rest of it.
        self._edits: list[tuple[int, bytes]] = []
        self._depth = 0

    def attempt(self, read: Callable[[], object]) -> bool:
        """What fails to be read is left as it is."""
        at, self._depth = self.at, 0
        self._edits.clear()
        try:
            read()
        except NoType:
            self.at = at
            return False
        for index, new in self._edits:
            self._draft.put(self._starts[index], new.ljust(len(self.tokens[index])))
        return True

    def peek(self, ahead: int = 0) -> bytes:
        return self.tokens[self.at + ahead]

    def take(self, *tokens: bytes, to: bytes | None = None) -> bool:
        """Steps over the next token if it is one of these, and writes `to` over it."""
        if self.tokens[self.at] not in tokens:
            return False
        if to is not None:
            self._edits.append((self.at, to))
        self.at += 1
        return True

    def need(self, token: bytes, to: bytes | None = None) -> None:
        if not self.take(token, to=to):
            raise NoType

    def name(self) -> None:
        if not is_word(self.peek()):
            raise NoType
        self.at += 1

    def put(self, index: int, new: bytes) -> None:
        self._edits.append((index, new))

    def blank_from(self, index: int) -> None:
        self._edits += [(each, b"") for each in range(index, self.at)]

    def is_spaced(self, index: int) -> bool:
        """Whether a space, which can be written over, follows the token."""
        return self._draft.mended.startswith(b" ", self._starts[index] + len(self.tokens[index]))

    def is_on_same_line(self) -> bool:
        return self._draft.code.find(b"\n", self._starts[self.at - 1], self._starts[self.at]) < 0

    def type(self, *, before_arrow: bool = False) -> None:
        """`before_arrow` is for the result of an arrow function, which `=>` ends."""
        self._depth += 1
        if self._depth > _DEEPEST:
            raise NoType
        self.take(b"|", b"&")
        self._operand(before_arrow)
        while self.peek(1) != b"}" and self.take(b"|", b"&"):
            self._operand(before_arrow)
        if not before_arrow and self.take(b"=>", to=b"|"):
            self.result()
        elif self.take(b"extends"):
            self.type()
            if self.take(b"?"):
                self.type()
                self.need(b":")
                self.type(before_arrow=before_arrow)
        self._depth -= 1

    def result(self, *, before_arrow: bool = False) -> None:
        if self.peek(1) != b"is" and is_word(self.peek(1)) and self.is_spaced(self.at):
            self.take(b"implies", to=b"")
            self.take(b"asserts")
        if self.peek(1) == b"is":
            self.at += 2
        self.type(before_arrow=before_arrow)

    def _operand(self, before_arrow: bool) -> None:
        start = self.at
        while self.take(b"?") or (self.peek(1) not in b",;>)=|}" and self._prefix()):
            pass
        inner = self.at
        if self._primary(before_arrow):
            self._edits += [(at, b"") for at in range(start, inner) if self.tokens[at] == b"?"]
        while self.is_on_same_line() and (self.take(b"?.", to=b"") or self.peek() == b"["):
            self.need(b"[")
            if self.peek() != b"]":
                self.type()
            self.need(b"]")

    def _prefix(self) -> bool:
        return self.take(*_PREFIXES) or self.renders(b"")

    def renders(self, to: bytes) -> bool:
        found = self.take(b"renders", to=to)
        if found:
            self.take(b"?", b"*", to=b"")
        return found

    def _primary(self, before_arrow: bool) -> bool:
        """Says whether it is a function, which the grammar does not take after `?`."""
        if self.peek(1) in (b"(", b"<") and self.peek() == b"component":
            self._component(before_arrow)
            return False
        if self.peek(1) == b"(":
            self.take(b"hook", to=b"")
            self.take(b"new")
        if self.peek() in (b"(", b"<"):
            return self._function_or_group(before_arrow)
        if self.peek() == b"interface":
            start, self.at = self.at, self.at + 1
            self.bases()
            self.blank_from(start)
        if self.peek() == b"{":
            self.members()
        elif self.take(b"["):
            self._list(b"]", self._element)
        elif self.peek()[:1] in (b'"', b"'", b"*"):
            self.at += 1
        else:
            self.take(b"-")
            self._reference()
        return False

    def _reference(self) -> None:
        self.name()
        while self.take(b"."):
            self.name()
        if self.is_on_same_line():
            self.angles()

    def bases(self) -> None:
        while self.take(b"extends", b"implements", b",", b"mixins"):
            start = self.at - 1
            self._reference()
            if self.tokens[start] == b"mixins":
                self.blank_from(start)

    def _list(self, closer: bytes, item: Callable[[], object]) -> None:
        while not self.take(closer):
            item()
            if self.peek() != closer:
                self.need(b",")

    def _is_named(self) -> bool:
        return self.peek(1) == b":" or (self.peek(1), self.peek(2)) == (b"?", b":")

    def _variance(self) -> None:
        if not self.peek(1)[:1].isdigit():
            self.take(b"+", b"-", to=b"")

    def _element(self) -> None:
        self._variance()
        if self.peek(1) == b"]" and self.take(b"...", to=b"___"):
            return
        self.take(b"...")
        if self._is_named():
            self._label()
        self.type()

    def _label(self) -> None:
        """Any word may be one, and the grammar takes some for keywords."""
        if self.peek() != b"this":
            self.put(self.at, b"_" * len(self.peek()))
        self.at += 1
        self.take(b"?")
        self.need(b":")

    def angles(self) -> None:
        """Type arguments or type parameters, if there are any."""
        start = self.at
        if self.take(b"<"):
            self._list(b">", self._type_parameter)
            if self.at == start + 2:
                self.blank_from(start)

    def _type_parameter(self) -> None:
        if is_word(self.peek(1)) or self.peek(1) in (b"+", b"-"):
            self.take(b"const")
            self.take(b"in", b"out", to=b"")
        self._variance()
        self.type()
        is_bound = self.take(b":", to=b"=")
        if is_bound:
            self.type()
        if self.take(b"=", to=b"|" if is_bound else None):
            self.type()

    def _function_or_group(self, before_arrow: bool) -> bool:
        start = self.at
        self.angles()
        unnamed = self._parameters()
        is_one_type = unnamed == [(start + 1, self.at - 1)]
        if is_one_type and (before_arrow or self.peek() != b"=>"):
            return False
        self._make_names(unnamed)
        self.need(b"=>")
        self.result(before_arrow=before_arrow)
        return True

    def _parameters(self) -> list[tuple[int, int]]:
        """Gives the stretches of those that are only a type."""
        unnamed = []

        def parameter() -> None:
            self.take(b"...")
            start, is_named = self.at, self._is_named()
            if is_named:
                self._label()
            self.type()
            if not is_named:
                unnamed.append((start, self.at))

        self.need(b"(")
        self._list(b")", parameter)
        return unnamed

    def _make_names(self, stretches: list[tuple[int, int]]) -> None:
        for start, end in stretches:
            self.put(start, b"_" * len(self.tokens[start]))
            self._edits += [(each, b"") for each in range(start + 1, end)]

    def signature(self) -> None:
        """That of a method, or of a function that is only declared."""
        self.angles()
        self._make_names(self._parameters())
        if self.take(b":") or self.renders(b":"):
            self.result()

    def _component(self, before_arrow: bool) -> None:
        """It becomes a name, as its properties need not be names."""
        self.at += 1
        start = self.at
        self.angles()
        self._parameters()
        self.blank_from(start)
        if self.renders(b"|"):
            self.type(before_arrow=before_arrow)

    def members(self, *, of_class: bool = False) -> None:
        self.need(b"{")
        self.take(b"|")
        while self.peek() not in (b"|", b"}"):
            start = self.at
            is_call = self.peek(self.peek() == b"static") in (b"(", b"<")
            self._member()
            self.take(b",", b";")
            if of_class and is_call:
                self.blank_from(start)
        self.take(b"|")
        self.need(b"}")

    def _member(self) -> None:
        if self.peek() == b"...":
            is_alone = self.peek(1) in b",;|}"
            self.take(b"...", to=b"___" if is_alone else b"__:")
            if not is_alone:
                self.type()
            return
        while self.peek() in _MODIFIERS and self.peek(1) not in b":?(<":
            self.take(self.peek(), to=b"" if self.peek() == b"proto" else None)
        self._variance()
        if self.take(b"["):
            self._index()
        elif _is_key(self.peek()):
            self.take(
                self.peek(), to=self.peek().replace(b"@", b"_") if b"@" in self.peek() else None
            )
        self.take(b"?")
        if self.take(b":"):
            self.type()
        else:
            self.signature()

    def _index(self) -> None:
        start = self.at
        if self.peek(1) in (b":", b"in"):
            self.at += 2
            self.type()
        else:
            self.type()
            if any(each in b"?{(*" or each in _PREFIXES for each in self.tokens[start : self.at]):
                self._make_names([(start, self.at)])
        self.need(b"]")
