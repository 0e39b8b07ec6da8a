"""Maven's `pom.xml`."""

import re
from typing import Any
from xml.etree import ElementTree

from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer

_SKIPS = ("maven.deploy.skip", "skipNexusStagingDeployMojo", "skipPublishing")
_PUBLISHERS = {
    "maven-deploy-plugin": "skip",
    "nexus-staging-maven-plugin": "skipNexusStagingDeployMojo",
    "central-publishing-maven-plugin": "skipPublishing",
}


def _text(element: ElementTree.Element, *path: str) -> str:
    return (element.findtext("/".join(f"{{*}}{step}" for step in path)) or "").strip()


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    if "<!ENTITY" in text:
        raise ValueError("it declares XML entities, which are not supported")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise ValueError(str(error)) from None

    values = {
        e.tag.rpartition("}")[2]: (e.text or "").strip() for e in root.iterfind("{*}properties/*")
    }
    for field in ("groupId", "artifactId", "version"):
        inherited = values[f"project.parent.{field}"] = _text(root, "parent", field)
        values[f"project.{field}"] = _text(root, field) or (field != "artifactId") * inherited

    def filled(value: str) -> str:
        for _ in range(3):
            value = re.sub(r"\$\{([^}]+)\}", lambda m: values.get(m[1], m[0])[:200], value[:1000])
        return value

    dependencies = [
        Dependency(
            filled(f"{_text(each, 'groupId')}:{_text(each, 'artifactId')}"),
            filled(_text(each, "version")),
            _text(each, "scope").replace("compile", "") or "runtime",
        )
        for each in root.iterfind("{*}dependencies/{*}dependency")
    ]
    if not values["project.artifactId"]:
        raise ValueError("it has no artifactId")
    only_gathers = _text(root, "packaging") == "pom" and root.find("{*}modules") is not None
    name = None if only_gathers else filled("${project.groupId}:${project.artifactId}")
    return name, filled(values["project.version"]) or None, dependencies


def _offer(text: str) -> Offer:
    root = ElementTree.fromstring(text.lstrip())
    packaging = _text(root, "packaging")
    is_skipped = any(_text(root, "properties", name) == "true" for name in _SKIPS)
    skips = [
        _text(plugin, "configuration", switch) == "true"
        for plugin in root.iterfind("{*}build//{*}plugin")
        if (switch := _PUBLISHERS.get(_text(plugin, "artifactId")))
    ]
    # Another plugin may publish what the usual one skips.
    if packaging != "pom" and (is_skipped or (skips and all(skips))):
        return Offer(withheld="pom.xml says that it is not deployed")
    return Offer(withheld="pom.xml makes an application of it" * (packaging in ("war", "ear")))


ECOSYSTEM = Ecosystem(_read, offer=_offer)
