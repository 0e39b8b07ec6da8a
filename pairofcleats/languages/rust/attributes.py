"""What Rust's attributes promise: derived traits, memory layout and exported symbols."""

import re
from collections.abc import Iterator

from pairofcleats.languages.contracts import Break, Side, declared, has
from pairofcleats.model import Chunk

_INTEGER = re.compile(r"[iu](\d+|size)")


def listed(chunk: Chunk, attribute: str) -> set[str]:
    """The items in every `#[attribute(a, b(c))]`, be that under a `cfg_attr`."""
    lists = re.findall(rf"\b{attribute} *\(((?:[^()]|\([^()]*\))*)\)", " ".join(chunk.modifiers))
    return {item.replace(" ", "") for each in lists for item in each.split(",") if item.strip()}


def integer_repr(chunk: Chunk) -> str:
    return min(filter(_INTEGER.fullmatch, listed(chunk, "repr")), default="")


def export_name(chunk: Chunk) -> str:
    written = " ".join(chunk.modifiers)
    if named := re.search(r'\bexport_name *= *"([^"]*)"', written):
        return named[1]
    return (chunk.name or "").rpartition(".")[2] if re.search(r"\bno_mangle\b", written) else ""


def layout_breaks(was: Side, now: Side) -> Iterator[Break]:
    old, new = (_layout(each.chunk) for each in (was, now))
    if "transparent" in old and not _shows_its_field(was):
        old.remove("transparent")
    for each in sorted(old - new):
        yield Break("abi-changed", each, f"is no longer repr({each})")
    for each in sorted(new - old):
        if each.startswith(("packed", "align")):
            yield Break("abi-changed", each, f"is now repr({each})")


def _layout(chunk: Chunk) -> set[str]:
    return {each.replace("packed(1)", "packed") for each in listed(chunk, "repr")} - {"Rust"}


def _shows_its_field(side: Side) -> bool:
    """`transparent` is a promise only if the field that has a size is public."""
    fields = [(f.kind != "private", f.declared) for f in side.declared.fields]
    members = side.members().values() if side.chunk.kind == "StructDeclaration" else ()
    fields += [("pub" in each.modifiers, declared(each).type) for each in members]
    sized = [is_open for is_open, type in fields if type and "PhantomData" not in type.name]
    return side.chunk.kind == "EnumDeclaration" or (bool(fields) and all(sized))


def function_breaks(was: Side, now: Side, is_implemented: bool) -> Iterator[Break]:
    old, new = (_abi(each.chunk) for each in (was, now))
    if old != new:
        yield Break("abi-changed", "abi", f'changed its ABI from "{old}" to "{new}"')
    if (name := export_name(was.chunk)) and name != export_name(now.chunk):
        yield Break("abi-changed", "symbol", f"is no longer exported as {name}")
    had, needs = (_target_features(each.chunk) for each in (was, now))
    if needs - had:
        problem = f"now needs the target feature {min(needs - had)}"
        yield Break("abi-changed", "features", problem, unsure=_is_implied(needs - had, had))
    elif had - needs and is_implemented and has(was.chunk, "unsafe"):
        problem = f"no longer lets implementations rely on the target feature {min(had - needs)}"
        yield Break("abi-changed", "features", problem, unsure=_is_implied(had - needs, needs))


def _abi(chunk: Chunk) -> str:
    return next((t[4:] for t in declared(chunk).traits if t.startswith("abi=")), "Rust")


def _target_features(chunk: Chunk) -> set[str]:
    own = (each for each in chunk.modifiers if "target_feature" in each)
    lists = re.findall(r'\benable *= *"([^"]*)"', " ".join(own))
    return {feature.strip() for each in lists for feature in each.split(",")}


# Each of these implies those before it. The first two are always there on a 64-bit processor.
_X86 = ("sse", "sse2", "sse3", "ssse3", "sse4.1", "sse4.2", "avx", "avx2", "avx512f")


def _is_implied(features: set[str], by: set[str]) -> bool:
    best = max((_X86.index(each) for each in by if each in _X86), default=1)
    return features <= set(_X86[: best + 1])
