"""What a definition promises to its users, as data that the rules and the graph can read."""

from msgspec import Struct


class Type(Struct, frozen=True, gc=False, array_like=True):
    """A dotted name with its type arguments, or an operator with its operands.

    Operators that languages share are `[]` (array), `?` (optional), `|`, `&`, `*`, `()` (tuple)
    and `->` (function, its result last). Any other is the language's own punctuation.
    """

    name: str
    arguments: tuple["Type", ...] = ()

    def __str__(self) -> str:
        return (
            f"{self.name}<{', '.join(map(str, self.arguments))}>" if self.arguments else self.name
        )


class TypeParameter(Struct, frozen=True, gc=False, omit_defaults=True):
    name: str
    bounds: tuple[Type, ...] = ()
    default: Type | None = None


class Parameter(Struct, frozen=True, gc=False, omit_defaults=True):
    """`kind` is empty, or `positional`, `keyword`, `variadic` or `keywords` (as in `**kwargs`).

    `type` is as it is written, and `declared` is the same as a tree.
    """

    name: str
    kind: str = ""
    optional: bool = False
    type: str = ""
    declared: Type | None = None
    default: str = ""


class Declaration(Struct, frozen=True, gc=False, rename="camel", omit_defaults=True):
    """Parameters are the symbol's own, and fields and variants with names are symbols themselves.

    `type` is a function's result, a value's type, or what an alias stands for. `fields` are those
    that are no symbols, such as a variant's payload. `traits` are among `abstract`, `async`,
    `default` (it has a body or a value), `final`, `open`, `optional`, `readonly`, `sealed`,
    `static`, `throws` and `unsafe`, and any of the language's own.
    `marks` are among `deprecated` and `internal`.
    """

    type_parameters: tuple[TypeParameter, ...] = ()
    type: Type | None = None
    bases: tuple[Type, ...] = ()
    fields: tuple[Parameter, ...] = ()
    value: str = ""
    receiver: Parameter | None = None
    throws: tuple[Type, ...] = ()
    traits: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()
