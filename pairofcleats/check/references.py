"""The rules on imports and dependencies."""

from collections.abc import Iterator

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.events import RelationEvent
from pairofcleats.globs import path_matcher
from pairofcleats.graph.codebase import Source
from pairofcleats.graph.dialect import Place
from pairofcleats.graph.names import Lost, Names
from pairofcleats.model import Import


def dangling_imports(evidence: Evidence) -> Iterator[Hit]:
    """Imports that the older version would have satisfied, and the newer does not."""
    if not (evidence.has_names and evidence.code_changed):
        return
    before, after = evidence.before, evidence.after
    for path, source in after.code.sources.items():
        for each in source.outline.imports:
            now, module = after.imported(path, each), after.module_of(path, each)
            was = before.imported(path, each) if not isinstance(now, Place) else now
            if isinstance(was, Place) and (now is Lost.MISSING or module is Lost.UNSURE):
                name = _spelled(each) if module is not Lost.UNSURE else each.module
                yield Hit(
                    "dangling-import",
                    path,
                    each.line,
                    was.name or None,
                    f"{name} is imported here, but no longer exists.",
                    name,
                )
        yield from _dangling_calls(before, after, source)


def _dangling_calls(before: Names, after: Names, source: Source) -> Iterator[Hit]:
    """Calls such as `tax.rate_for()`, where it is the module that is imported."""
    dialect = after.dialect(source.path)
    modules = {
        dialect.local_name(each)
        for each in source.outline.imports
        if dialect
        and isinstance(found := after.imported(source.path, each), Place)
        and not found.name
    }
    for chunk in source.outline.chunks if modules else ():
        for edge in chunk.edges:
            if (
                edge.type != "import"
                and edge.to.replace("::", ".").partition(".")[0] in modules
                and after.reference(source, chunk, edge.to) is Lost.MISSING
                and isinstance(was := before.reference(source, chunk, edge.to), Place)
            ):
                message = f"{edge.to} is used in {chunk.name}, but no longer exists."
                yield Hit(
                    "dangling-import",
                    source.path,
                    chunk.range.start_line,
                    was.name,
                    message,
                    f"{chunk.name} {edge.to}",
                )


def _spelled(each: Import) -> str:
    return f"{each.name} from {each.module}" if each.name not in ("", "*") else each.module


def forbidden_imports(evidence: Evidence) -> Iterator[Hit]:
    """A ban names files, or modules as imports write them."""
    if not (evidence.settings.forbid and evidence.has_names and evidence.code_changed):
        return
    origins = {
        evidence.destination(Place(path)): source
        for path, source in evidence.before.code.sources.items()
    }
    for ban in evidence.settings.forbid:
        applies, is_banned = (
            path_matcher([ban.source]),
            path_matcher([ban.target, ban.target.replace(".", "/")]),
        )
        for path, source in evidence.after.code.sources.items():
            earlier = origins.get(Place(path))
            # A file that was moved into the ban's reach brings new imports with it.
            known = (
                {(i.module, i.name) for i in earlier.outline.imports}
                if earlier and applies(earlier.path)
                else set()
            )
            for each in source.outline.imports if applies(path) else ():
                file = imported_file(evidence.after, path, each)
                dotted = f"{each.module}.{each.name}".replace("::", ".").strip(".")
                spellings = (each.module, dotted.replace(".", "/"), file or each.module)
                if (each.module, each.name) not in known and any(map(is_banned, spellings)):
                    reason = f": {ban.reason.rstrip('.')}" if ban.reason else ""
                    message = f"{ban.source} must not import {each.module}{reason}."
                    yield Hit("forbidden-import", path, each.line, None, message, each.module)


def imported_file(names: Names, importer: str, each: Import) -> str | None:
    """The file that an import loads: `from shop import tax` loads `tax`, if that is a module."""
    module, found = names.module_of(importer, each), names.imported(importer, each)
    if isinstance(found, Place) and not found.name:
        return found.path
    return module.path if isinstance(module, Place) else None


def dependency_changes(evidence: Evidence) -> Iterator[Hit]:
    for event in evidence.events:
        if isinstance(event, RelationEvent) and bool(event.before) != bool(event.after):
            state = event.after or event.before
            assert state is not None
            verb = "added" if event.after else "removed"
            wanted = f"{event.to_key} {state.version}".rstrip()
            scopes = state.scope.replace(", ", " and ")
            message = f"The {scopes} dependency {wanted} was {verb}."
            yield Hit(f"dependency-{verb}", event.file, 1, event.to_key, message)
