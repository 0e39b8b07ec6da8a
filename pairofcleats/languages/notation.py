"""Writes a `Type` as its language does, for messages."""

from collections.abc import Mapping
from typing import NamedTuple

from pairofcleats.declarations import Type
from pairofcleats.languages import catalog

_CONSTANTS = ("True", "False", "None")
_INFIX = ("|", "&", "+")
# The operators that need brackets inside one that binds more tightly.
_LOOSEST = ("|", "->", "new=>", "extends?")
_LOOSE = (*_LOOSEST, "&", "keyof", "typeof", "infer", "readonly")


class Notation(NamedTuple):
    """`forms` has a template for an operator, or for `operator/N` with N operands.

    A template takes the operands by number, or as `all`, as `init` and `last`, as `rest`,
    or `joined`.
    `tight` is the first operand, in brackets if it needs them.
    """

    forms: Mapping[str, str] = {}
    generic: str = "{name}<{all}>"
    separator: str = "."
    # The type whose strings have lost their quotes, and the words that may start a function type.
    literal: str = ""
    callables: tuple[str, ...] = ()

    def written(self, type: Type) -> str:
        name, arguments = type.name, type.arguments
        if name[0] == ":" and arguments:
            return self._property(type)
        if name == "->" and arguments and arguments[0].name == "<>":
            return self.written(arguments[0]) + self.written(Type(name, arguments[1:]))
        inner = [self.written(each) for each in arguments]
        if name in _INFIX and (len(inner) > 1 or inner == ["..."]):
            loose = [each for each in _LOOSEST if each != name]
            pairs = zip(arguments, inner, strict=True)
            return f" {name} ".join(f"({t})" if each.name in loose else t for each, t in pairs)
        if self.literal and name.rpartition(".")[2] == self.literal:
            inner = [f'"{t}"' if t.isidentifier() and t not in _CONSTANTS else t for t in inner]
        if name == "->" and arguments and arguments[0].name in self.callables:
            return self.written(Type(name, arguments[1:])).replace("fn", inner[0], 1)
        if name == "{}":
            return "{" + "; ".join(inner) + "}"
        forms = {**_SHARED, **self.forms}
        form = forms.get(f"{name}/{len(inner)}") or (forms.get(name) if inner else None)
        if name[0].isalpha():
            name = name.replace(".", self.separator)
        if not inner:
            return form or name
        if form is None or f"{{{len(inner)}}}" in form:
            is_name = name[0].isalpha() or name[0] in "_$"
            form = self.generic if is_name else "{name}" + " " * name[-1].isalpha() + "{all}"
        if name in ("->", "new=>") and "?/parameter" in forms:
            inner[:-1] = [
                forms["?/parameter"].format(self.written(each.arguments[0]))
                if each.name == "?"
                else text
                for each, text in zip(arguments[:-1], inner, strict=False)
            ]
        is_loose = arguments[0].name in _LOOSE
        return form.format(
            *inner,
            *[""] * 4,
            name=name,
            all=", ".join(inner),
            init=", ".join(inner[:-1]),
            last=inner[-1],
            rest=", ".join(inner[1:]),
            tight=f"({inner[0]})" if is_loose else inner[0],
            joined="".join(inner),
        )

    def _property(self, type: Type) -> str:
        held, *marks = type.arguments
        is_optional = held.name == "?"
        head = "".join(f"{each.name} " for each in marks) + type.name[1:] + "?" * is_optional
        return f"{head}: {self.written(held.arguments[0] if is_optional else held)}"


_SHARED = {"[]": "{tight}[]", "?": "{tight}?", "()": "({all})", "->": "({init}) -> {last}"}

_NOTATIONS = {
    "python": Notation(
        {"()": "[{all}]", "null/0": "None", "call": "{0}({rest})", "argument_list": "{all}"}
        | {"=": "{0}={1}", "subscript": "{0}[{rest}]"},
        "{name}[{all}]",
        literal="Literal",
    ),
    "script": Notation(
        {
            **{
                word: f"{word} {{0}}"
                for word in ("keyof", "typeof", "readonly", "infer", "asserts")
            },
            "()": "[{all}]",
            "->": "({init}) => {last}",
            "new=>": "new ({init}) => {last}",
            "new": "new ({init}): {last}",
            "call_signature": "({init}): {last}",
            "?": "{0} | undefined",
            "?/parameter": "{0}?",
            "?:": "{0}",
            "index": "{tight}[{1}]",
            "extends?": "{tight} extends {1} ? {2} : {3}",
            "inferextends": "infer {0} extends {1}",
            "const/1": "const {0}",
            "const": "const {0} extends {1}",
            "is": "{0} is {1}",
            "in/2": "{0} in {1}",
            "inas": "{0} in {1} as {2}",
            "[]/3": "[{0}: {1}]: {2}",
            "[]/2": "[{0}]: {1}",
            "``": "`{joined}`",
            "${}": "${{{0}}}",
            "<>": "<{all}>",
            "type_parameter/1": "{0}",
            "type_parameter": "{0} extends {1}",
        }
    ),
    "go": Notation(
        {"[]": "[]{0}", "map": "map[{0}]{1}", "array": "[{0}]{1}", "->": "func({init}) {last}"}
        | {"chan": "chan {0}", "chan<-": "chan<- {0}"},
        "{name}[{all}]",
    ),
    "rust": Notation(
        {
            "[]": "[{0}]",
            "[]/2": "[{0}; {1}]",
            "()/1": "({0},)",
            "=": "{0} = {1}",
            "->": "fn({init}) -> {last}",
        }
        | {"*": "*const {0}", "dyn": "dyn {0}", "impl": "impl {0}"},
        separator="::",
        callables=("Fn", "FnMut", "FnOnce"),
    ),
    "java": Notation({"?extends": "? extends {0}", "?/2": "? {0} {1}"}),
    "csharp": Notation({"[]/2": "{0}{1}", "*": "{0}*", "tuple_element/2": "{0} {1}"}),
    "swift": Notation(
        {"[]": "[{0}]", "Dictionary/2": "[{0}: {1}]", "any": "any {0}", "some": "some {0}"}
        | {"->/2": "{0} -> {1}", "->/3": "{0} {1} -> {2}", "null/0": "nil"}
    ),
    "php": Notation({"?": "?{0}"}, separator="\\"),
}


def notation_of(language: str) -> Notation:
    row = catalog.ROWS.get(language)
    return _NOTATIONS.get(row.home if row else "", Notation())
