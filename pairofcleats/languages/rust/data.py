"""What breaks the code that builds a Rust struct, enum or union, or matches on it."""

from collections.abc import Iterator

from pairofcleats.languages.contracts import Break, Side, declared, has
from pairofcleats.languages.enums import renumbered
from pairofcleats.languages.rust.attributes import integer_repr, listed
from pairofcleats.model import Chunk

_FORMS = ("unit", "tuple", "braced", "union")


def _form(chunk: Chunk) -> str:
    return next((each for each in _FORMS if has(chunk, each)), "enum")


def _fields(side: Side) -> dict[str, bool]:
    """Whether each is API."""
    found = {each.name: each.kind not in ("private", "internal") for each in side.declared.fields}
    members = side.members().items() if side.chunk.kind == "StructDeclaration" else ()
    return found | {
        name: "pub" in c.modifiers and declared(c).marks[-1:] != ("internal",)
        for name, c in members
    }


def type_breaks(was: Side, now: Side) -> Iterator[Break]:
    old, new = _form(was.chunk), _form(now.chunk)
    if old == new == "enum":
        yield from _enum_breaks(was, now)
    elif old == "union" and new == "braced" and _serves_as_union(was, now):
        return
    elif "enum" in (old, new) or "union" in (old, new) != ("union", "union"):
        yield Break(
            "kind-changed",
            "",
            f"changed from {_NOUNS.get(old, 'a struct')} to {_NOUNS.get(new, 'a struct')}",
        )
    else:
        yield from form_breaks(was, now)


_NOUNS = {"enum": "an enum", "union": "a union"}


def _serves_as_union(was: Side, now: Side) -> bool:
    """A union is built from any one field, so a struct will do if that can only be the same one."""
    public = {name for name, is_public in _fields(was).items() if is_public}
    return not public or (
        len(public) == 1 and (not all(_fields(was).values()) or _fields(now) == _fields(was))
    )


def form_breaks(was: Side, now: Side) -> Iterator[Break]:
    """Of a struct, a union or a variant."""
    old, new, fields = _form(was.chunk), _form(now.chunk), _fields(was)
    is_built = all(fields.values()) and not has(was.chunk, "growing")
    if old != new and "enum" not in (old, new):
        # Braces fit any form, so a pattern of those alone goes on working.
        is_variant = was.chunk.kind == "ConstantDeclaration"
        if (is_built and (old != "braced" or fields or _fields(now))) or (
            is_variant and old == "tuple"
        ):
            yield Break("kind-changed", "", f"changed from the {old} form to the {new} one")
    elif is_built and (old != "union" or "C" in listed(was.chunk, "repr")):
        for name in (each for each in _fields(now) if each not in fields):
            yield Break(
                "closed-type-grew",
                name,
                "was added to a type that users build and match whole",
                member=name,
            )


def _enum_breaks(was: Side, now: Side) -> Iterator[Break]:
    old, new = was.members(), now.members()
    is_hidden = any("internal" in declared(each).marks for each in old.values())
    if not has(was.chunk, "growing") and not has(now.chunk, "growing"):
        for name in (each for each in new if each not in old):
            yield Break(
                "closed-type-grew",
                name,
                "was added to an enum that users match whole",
                is_hidden,
                name,
            )
    if _has_numbers(was) and _has_numbers(now):
        yield from renumbered(was, now)
    elif _has_numbers(was) and not has(was.chunk, "growing") | bool(integer_repr(was.chunk)):
        yield Break("value-changed", "", "can no longer be cast to a number")


def _has_numbers(side: Side) -> bool:
    variants = side.members().values()
    is_plain = not any(declared(each).fields or has(each, "growing") for each in variants)
    return is_plain or bool(integer_repr(side.chunk))
