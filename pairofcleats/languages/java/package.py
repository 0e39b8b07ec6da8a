"""Maven's `pom.xml`."""

import re
from typing import Any
from xml.etree import ElementTree

from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    if "<!ENTITY" in text:
        raise ValueError("it declares XML entities, which are not supported")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise ValueError(str(error)) from None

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


ECOSYSTEM = Ecosystem(_read)
