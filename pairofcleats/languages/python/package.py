"""`pyproject.toml`, in the form of PEP 621 or of Poetry."""

import re
from typing import Any

from pairofcleats import tomltext
from pairofcleats.languages.manifests import convert, table, version_range
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer


def _normalise(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    document = tomltext.loads(text)
    project, poetry = table(document, "project"), table(document, "tool", "poetry")
    lists = [
        ("runtime", project.get("dependencies", [])),
        *((f"extra:{k}", v) for k, v in table(project, "optional-dependencies").items()),
        *((f"group:{k}", v) for k, v in table(document, "dependency-groups").items()),
    ]
    dependencies = [
        _requirement(line, scope)
        for scope, lines in lists
        for line in convert(lines, list[str | dict[str, str]], "dependencies")
        if isinstance(line, str)  # A table includes another group.
    ]
    tables = {"runtime": ("dependencies",), "dev": ("dev-dependencies",)}
    groups = {f"group:{name}": ("group", name, "dependencies") for name in table(poetry, "group")}
    dependencies += [
        Dependency(_normalise(name), version_range(spec), scope)
        for scope, keys in (*tables.items(), *groups.items())
        for name, spec in table(poetry, *keys).items()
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
    return Dependency(_normalise(parsed.name), version, scope)


def _offer(text: str) -> Offer:
    document = tomltext.loads(text)
    poetry, uv = table(document, "tool", "poetry"), table(document, "tool", "uv")
    if poetry.get("package-mode") is False or uv.get("package") is False:
        return Offer(withheld="pyproject.toml says that it is not a package")
    if "Private :: Do Not Upload" in str((poetry | table(document, "project")).get("classifiers")):
        return Offer(withheld="pyproject.toml says that it is private")
    return Offer()


ECOSYSTEM = Ecosystem(_read, _normalise, _offer)
