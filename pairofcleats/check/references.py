"""The rules on imports and dependencies."""

from collections.abc import Iterator

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.events import RelationEvent
from pairofcleats.globs import path_matcher
from pairofcleats.graph.codebase import is_source
from pairofcleats.graph.names import steps_of
from pairofcleats.graph.packages import contracts_of
from pairofcleats.languages.codebase import ABSENT, UNKNOWN, CodeFile, Place
from pairofcleats.model import Import


def dangling_imports(evidence: Evidence) -> Iterator[Hit]:
    """Imports that the older version would have satisfied, and the newer does not."""
    if not (evidence.has_names and evidence.code_changed):
        return
    before, after, reach = evidence.before, evidence.after, evidence.reach
    for file in reach.importing:
        path = file.path
        for each in (each for each in file.outline.imports if reach.may_dangle(path, each)):
            now, module = after.imported(path, each), after.module_of(path, each)
            was = before.imported(path, each) if not isinstance(now, Place) else now
            if was is UNKNOWN and module is UNKNOWN:  # Of a style sheet, only the file is known.
                file_was = before.module_of(path, each)
                is_asset = isinstance(file_was, Place) and not is_source(file_was.path)
                was = file_was if is_asset else was
            if isinstance(was, Place) and (now is ABSENT or module is UNKNOWN):
                others = (
                    contracts_of(before, was.path).successors(was.path) if module is UNKNOWN else ()
                )
                if any(other in after.code.paths and not is_source(other) for other in others):
                    continue
                name = _spelled(each) if module is not UNKNOWN else each.module
                message = f"{name} is imported here, but no longer exists."
                yield Hit("dangling-import", path, each.line, was.name or None, message, name)
        yield from _dangling_calls(evidence, file)


def _dangling_calls(evidence: Evidence, file: CodeFile) -> Iterator[Hit]:
    """Calls such as `tax.rate_for()`, where it is the module that is imported."""
    before, after = evidence.before, evidence.after
    modules = after.modules(file.path)
    if modules is None:
        return
    imports: dict[str, list[Import]] = {}
    for each in file.outline.imports:
        imports.setdefault(modules.local_name(each), []).append(each)
    for chunk in file.outline.chunks:
        for edge in chunk.edges:
            steps = steps_of(edge.to)
            if edge.type == "import" or not any(map(evidence.reach.is_rebound, steps)):
                continue
            found = (after.imported(file.path, each) for each in imports.get(steps[0], ()))
            if (
                any(isinstance(each, Place) and not each.name for each in found)
                and after.reference(file, chunk, edge.to) is ABSENT
                and isinstance(was := before.reference(file, chunk, edge.to), Place)
            ):
                message = f"{edge.to} is used in {chunk.name}, but no longer exists."
                line, key = chunk.range.start_line, f"{chunk.name} {edge.to}"
                yield Hit("dangling-import", file.path, line, was.name, message, key)


def _spelled(each: Import) -> str:
    return f"{each.name} from {each.module}" if each.name not in ("", "*") else each.module


def forbidden_imports(evidence: Evidence) -> Iterator[Hit]:
    """A ban names files, or modules as imports write them."""
    if not (evidence.settings.forbid and evidence.has_names and evidence.code_changed):
        return
    changed = evidence.after.code.read(sorted(evidence.after.code.changed))
    for ban in evidence.settings.forbid:
        applies, is_banned = (
            path_matcher([ban.source]),
            path_matcher([ban.target, ban.target.replace(".", "/")]),
        )
        for source in changed:
            path = source.path
            earlier = evidence.before.code.get(evidence.origins.get(path, path))
            # A file that was moved into the ban's reach brings new imports with it.
            known = (
                {(i.module, i.name) for i in earlier.outline.imports}
                if earlier and applies(earlier.path)
                else set()
            )
            for each in source.outline.imports if applies(path) else ():
                file = evidence.after.imported_file(path, each)
                dotted = f"{each.module}.{each.name}".replace("::", ".").strip(".")
                spellings = (each.module, dotted.replace(".", "/"), file or each.module)
                if (each.module, each.name) not in known and any(map(is_banned, spellings)):
                    reason = f": {ban.reason.rstrip('.')}" if ban.reason else ""
                    message = f"{ban.source} must not import {each.module}{reason}."
                    yield Hit("forbidden-import", path, each.line, None, message, each.module)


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
