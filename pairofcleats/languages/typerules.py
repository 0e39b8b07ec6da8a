"""What a language's own types and library do, as far as it takes to follow a value."""

from collections.abc import Mapping

from msgspec import Struct, field

Words = frozenset[str]


def words(text: str) -> Words:
    return frozenset(text.split())


class TypeRules(Struct, frozen=True, eq=False, kw_only=True):
    """Types from outside the codebase go by the last part of their name."""

    # What a method calls its base type, and what it calls to make another of its own type.
    super_names: Words = words("super")
    own_type: Words = Words()
    # Whether to call the base type by that name is to run its constructor.
    super_constructs: bool = True
    # The member of a type that makes one, where calling the type does not.
    maker: str = ""
    # What a field's name starts with where it is declared, and not where it is used.
    field_prefix: str = ""
    # Types that say nothing of a value, and those that a union may hold to no effect.
    anything: Words = Words()
    nothing: Words = Words()
    # Types that have the members of their first argument.
    wrappers: Words = words("?")
    unions: Words = words("|")
    functions: Words = words("->")
    # Types whose elements are of their last argument. Those of others are of their first.
    maps: Words = Words()
    # Types that are not written with a capital.
    builtins: Words = Words()
    # Methods from outside that give an element, the same elements, or a type of some name.
    gives_element: Words = Words()
    gives_same: Words = Words()
    gives: Mapping[str, str] = field(default_factory=dict)
    # Methods that give their own object, unless they declare something else.
    gives_self: Words = Words()
    # Modifiers of a method that is read like a field.
    getters: Words = Words()
    # Whether a type implements an interface by having its methods.
    is_structural: bool = False
    # Bases that make a class such an interface.
    interface_bases: Words = Words()
    # Whether that goes for the interfaces of other projects, and those are in common use.
    has_foreign_interfaces: bool = False
    # Whether a module can be held in a variable, so that any receiver may be one.
    modules_are_values: bool = False
    # Whether a call of a name with a capital is likely to make a value of that type.
    calls_types: bool = True
    # Whether methods of one name are told apart by their arguments.
    has_overloads: bool = False
    # Whether a variable leaves a method of its name in sight.
    methods_are_apart: bool = False
    # The type that takes every value.
    top: str = ""
    # Types that no other extends, each with all that it converts to, the nearest first.
    conversions: Mapping[str, str] = field(default_factory=dict)
    # Types that cannot be one of `nothing`.
    primitives: Words = Words()
