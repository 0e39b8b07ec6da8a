"""Reads a package and its dependencies from its manifest."""

import re
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree import ElementTree

import msgspec

from pairofcleats import jsontext, tomltext
from pairofcleats.extract.text import clean_text
from pairofcleats.model import Dependency, Manifest, package_key

MAX_MANIFEST_BYTES = 4 << 20


Declared = tuple[Any, Any, list[Dependency]]

_NPM_SCOPES = {
    "dependencies": "runtime",
    "devDependencies": "dev",
    "peerDependencies": "peer",
    "optionalDependencies": "optional",
}
_CARGO_SCOPES = {
    "dependencies": "runtime",
    "dev-dependencies": "dev",
    "build-dependencies": "build",
}


def read_manifest(data: bytes, ecosystem: str) -> Manifest:
    try:
        if len(data) > MAX_MANIFEST_BYTES:
            raise ValueError(f"larger than the limit of {MAX_MANIFEST_BYTES >> 20} MiB")
        text = clean_text(data, is_source=True)
        if text is None:
            raise ValueError("it is not text")
        name, version, dependencies = _READERS[ecosystem](text.decode(errors="replace"))
        version = version if isinstance(version, str) else None
        listed = tuple(sorted(set(dependencies)))
        return Manifest(ecosystem, _as(name or None, str | None, "the name"), version, listed)
    except RecursionError:
        return Manifest(ecosystem, error="it is nested too deeply")
    except (ValueError, ElementTree.ParseError) as error:
        return Manifest(ecosystem, error=str(error))


def _python_name(name: str) -> str:
    return package_key("python", name)[1]


def _as(value: object, shape: Any, what: str) -> Any:
    try:
        return msgspec.convert(value, shape)
    except msgspec.ValidationError as error:
        raise ValueError(f"{what}: {error}") from None


def _table(document: object, *keys: str) -> dict[str, Any]:
    table: dict[str, Any] = _as(document, dict[str, Any], "the manifest")
    for key in keys:
        table = _as(table.get(key) or {}, dict[str, Any], key)
    return table


def _npm(text: str) -> Declared:
    document = _table(jsontext.decode(text.encode(), msgspec.json.Decoder()))
    dependencies = [
        Dependency(name, version, scope)
        for key, scope in _NPM_SCOPES.items()
        for name, version in _as(document.get(key) or {}, dict[str, str], key).items()
    ]
    return document.get("name"), document.get("version"), dependencies


def _python(text: str) -> Declared:
    document = tomltext.loads(text)
    project, poetry = _table(document, "project"), _table(document, "tool", "poetry")
    lists = [
        ("runtime", project.get("dependencies", [])),
        *((f"extra:{k}", v) for k, v in _table(project, "optional-dependencies").items()),
        *((f"group:{k}", v) for k, v in _table(document, "dependency-groups").items()),
    ]
    dependencies = [
        _requirement(line, scope)
        for scope, lines in lists
        for line in _as(lines, list[str | dict[str, str]], "dependencies")
        if isinstance(line, str)  # A table includes another group.
    ]
    tables = {"runtime": ("dependencies",), "dev": ("dev-dependencies",)}
    groups = {f"group:{name}": ("group", name, "dependencies") for name in _table(poetry, "group")}
    dependencies += [
        Dependency(_python_name(name), _range(spec), scope)
        for scope, keys in (*tables.items(), *groups.items())
        for name, spec in _table(poetry, *keys).items()
        if name != "python"
    ]
    declared = poetry | project
    return declared.get("name"), declared.get("version"), dependencies


def _requirement(line: str, scope: str) -> Dependency:
    from packaging.requirements import InvalidRequirement, Requirement

    try:
        parsed = Requirement(line)
        str(parsed.marker).encode()  # An escape in it can spell a lone surrogate.
    except (InvalidRequirement, UnicodeEncodeError):
        raise ValueError(f'"{line}" is not a requirement') from None
    version = (parsed.url or str(parsed.specifier)) + (
        f"; {parsed.marker}" if parsed.marker else ""
    )
    return Dependency(_python_name(parsed.name), version, scope)


def _range(spec: object) -> str:
    """Of Cargo's or Poetry's form, which is a string or a table."""
    if isinstance(spec, list):
        return " | ".join(map(_range, spec))
    if not isinstance(spec, dict):
        return str(spec)
    if "version" in spec or spec.get("workspace"):
        return str(spec.get("version", "workspace"))
    return " ".join(
        f"{key}:{spec[key]}"
        for key in ("path", "git", "url", "branch", "tag", "rev")
        if key in spec
    )


def _cargo(text: str) -> Declared:
    document = tomltext.loads(text)
    targets = [document, *_table(document, "target").values()]
    tables = [(_table(t, key), scope) for t in targets for key, scope in _CARGO_SCOPES.items()]
    dependencies = [
        Dependency(
            str(spec.get("package", name)) if isinstance(spec, dict) else name, _range(spec), scope
        )
        for table, scope in (*tables, (_table(document, "workspace", "dependencies"), "workspace"))
        for name, spec in table.items()
    ]
    package = _table(document, "package")
    return package.get("name"), package.get("version"), dependencies


def _go(text: str) -> Declared:
    module, dependencies = None, []
    for number, (verb, *words), comment in _go_directives(text):
        if verb == "module" and len(words) == 1:
            module = words[0]
        elif verb == "require" and len(words) == 2:
            scope = "indirect" if comment.split(";")[0].strip() == "indirect" else "runtime"
            dependencies.append(Dependency(words[0], words[1], scope))
        elif verb in ("module", "require"):
            raise ValueError(f"line {number}: a malformed {verb} directive")
    if module is None:
        raise ValueError("it has no module directive")
    return module, None, dependencies


def _go_directives(text: str) -> Iterator[tuple[int, list[str], str]]:
    block: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        code, _, comment = line.partition("//")
        words = [word.strip('"`') for word in re.findall(r"[()]|[^\s()]+", code)]
        if words[1:] == ["("]:
            block = words[:1]
        elif words == [")"]:
            block = []
        elif words and words[1:] != ["(", ")"]:
            yield number, block + words, comment
    if block:
        raise ValueError(f"its {block[0]} block is never closed")


def _maven(text: str) -> Declared:
    if "<!ENTITY" in text:
        raise ValueError("it declares XML entities, which are not supported")
    root = ElementTree.fromstring(text.lstrip())

    def raw(element: ElementTree.Element, *path: str) -> str:
        return (element.findtext("/".join(f"{{*}}{step}" for step in path)) or "").strip()

    values = {
        e.tag.rpartition("}")[2]: (e.text or "").strip() for e in root.iterfind("{*}properties/*")
    }
    for field in ("groupId", "artifactId", "version"):
        inherited = values[f"project.parent.{field}"] = raw(root, "parent", field)
        values[f"project.{field}"] = raw(root, field) or (field != "artifactId") * inherited

    def filled(value: str) -> str:
        for _ in range(3):
            value = re.sub(r"\$\{([^}]+)\}", lambda m: values.get(m[1], m[0])[:200], value[:1000])
        return value

    dependencies = [
        Dependency(
            filled(f"{raw(each, 'groupId')}:{raw(each, 'artifactId')}"),
            filled(raw(each, "version")),
            raw(each, "scope").replace("compile", "") or "runtime",
        )
        for each in root.iterfind("{*}dependencies/{*}dependency")
    ]
    if not values["project.artifactId"]:
        raise ValueError("it has no artifactId")
    only_gathers = raw(root, "packaging") == "pom" and root.find("{*}modules") is not None
    name = None if only_gathers else filled("${project.groupId}:${project.artifactId}")
    return name, filled(values["project.version"]) or None, dependencies


_READERS: dict[str, Callable[[str], Declared]] = {
    "npm": _npm,
    "python": _python,
    "cargo": _cargo,
    "go": _go,
    "maven": _maven,
}
