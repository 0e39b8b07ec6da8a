"""The ways in which a new list of parameters can break callers of the old one."""

from collections.abc import Iterator, Sequence

from pairofcleats.declarations import Parameter
from pairofcleats.languages.contracts import Break, Contracts

_CATCH_ALL = ("variadic", "keywords")


class _Signature:
    def __init__(self, parameters: Sequence[Parameter], contracts: Contracts) -> None:
        own = list(parameters[bool(parameters) and parameters[0].name in contracts.receivers :])
        self.catch_all = {p.kind: p for p in own if p.kind in _CATCH_ALL}
        self.plain = [p for p in own if p.kind not in _CATCH_ALL]
        self.by_name = {p.name: p for p in self.plain if p.name not in ("", "_")}
        self.positional = [p for p in self.plain if p.kind != "keyword"]
        self._named_arguments = contracts.named_arguments

    def position(self, parameter: Parameter) -> int | None:
        return next((at for at, each in enumerate(self.positional) if each is parameter), None)

    def takes_name(self, parameter: Parameter) -> bool:
        is_named = self._named_arguments or parameter.kind == "keyword"
        return is_named and parameter.kind != "positional" and not parameter.name.startswith("_")


def breaks(
    before: Sequence[Parameter], after: Sequence[Parameter], contracts: Contracts
) -> list[Break]:
    old, new = _Signature(before, contracts), _Signature(after, contracts)
    pairs = [(each, _successor(each, old, new)) for each in old.plain]
    moved = {was.name for was, now in pairs if now and new.position(now) is not None}
    found = [each for was, now in pairs for each in _of_parameter(was, now, old, new)]
    shifts = [each for each in found if each.rule == "parameter-reordered" and each.key in moved]
    # After a removal, that the later ones moved up is no news.
    if any(each.rule == "parameter-removed" for each in found):
        found = [each for each in found if each not in shifts]
    elif shifts[1:]:
        first = shifts[0]._replace(problem=f"{shifts[0].problem}, and moves {len(shifts) - 1} more")
        found = [first, *(each for each in found if each not in shifts)]
    for kind, was in old.catch_all.items():
        if kind not in new.catch_all:
            found.append(Break("parameter-removed", was.name, f"lost its parameter {_called(was)}"))
    for now in new.plain:
        if not now.optional and not any(now is successor for _, successor in pairs):
            problem = f"has a new required parameter {_called(now)}"
            unsure = contracts.forgives_any_count
            found.append(Break("parameter-required", now.name, problem, unsure))
    # A bare `(*args, **kwargs)` passes its arguments on, so we never knew what it took.
    passed_on = len(old.catch_all) == 2 and not old.plain
    # Where extra arguments are ignored, only what is done with them can have changed.
    is_cut = contracts.forgives_any_count and all(now for _, now in pairs[: len(new.plain)])
    return [
        each._replace(unsure=True)
        if passed_on or (is_cut and each.rule == "parameter-removed")
        else each
        for each in found
    ]


def paired(
    before: Sequence[Parameter], after: Sequence[Parameter], contracts: Contracts
) -> list[tuple[Parameter, Parameter]]:
    old, new = _Signature(before, contracts), _Signature(after, contracts)
    pairs = [(each, _successor(each, old, new)) for each in old.plain]
    pairs += [(each, new.catch_all.get(kind)) for kind, each in old.catch_all.items()]
    return [(was, now) for was, now in pairs if now]


def _successor(was: Parameter, old: _Signature, new: _Signature) -> Parameter | None:
    """The parameter of the same name, or else one with a new name in the same place."""
    at = old.position(was)
    is_renaming = (
        len(old.positional) == len(new.positional) and old.by_name.keys() != new.by_name.keys()
    )
    if at is not None and is_renaming and not old.takes_name(was):
        return new.positional[at]
    if was.name in new.by_name:
        return new.by_name[was.name]
    if at is None:
        gone, came = (
            [p for p in a.plain if p.kind == "keyword" and p.name not in b.by_name]
            for a, b in ((old, new), (new, old))
        )
        return (
            came[0]
            if len(gone) == len(came) == 1 and gone[0].optional == came[0].optional
            else None
        )
    now = new.positional[at] if at < len(new.positional) else None
    return now if now and now.name not in old.by_name else None


def _of_parameter(
    was: Parameter, now: Parameter | None, old: _Signature, new: _Signature
) -> Iterator[Break]:
    name, at = _called(was), old.position(was)
    by_name_is_caught = not old.takes_name(was) or "keywords" in new.catch_all
    if now is None:
        by_position_is_caught = at is None or "variadic" in new.catch_all
        is_private = was.optional and was.name.startswith("_")
        if not (by_name_is_caught and by_position_is_caught) and not is_private:
            yield Break("parameter-removed", was.name, f"lost its parameter {name}")
        return
    if old.takes_name(was) and now.name != was.name:
        problem = f"had its parameter {name} renamed to {now.name}"
        yield Break("parameter-renamed", was.name, problem, by_name_is_caught and now.optional)
    elif old.takes_name(was) and now.kind == "positional":
        yield Break("parameter-renamed", was.name, f"no longer takes {name} by name")
    if at is not None and (moved_to := new.position(now)) != at:
        how = (
            "by name only"
            if moved_to is None
            else f"in position {moved_to + 1} instead of {at + 1}"
        )
        yield Break(
            "parameter-reordered",
            was.name,
            f"now takes {name} {how}",
        )
    if was.optional and not now.optional:
        yield Break("parameter-required", was.name, f"now requires its parameter {name}")


def _called(parameter: Parameter) -> str:
    return (
        parameter.name or f"of type {parameter.type}"
        if parameter.name or parameter.type
        else "(unnamed)"
    )
