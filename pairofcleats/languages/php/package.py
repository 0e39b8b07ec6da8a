"""What composer.json says of a package's API."""

from typing import Any

from pairofcleats.languages.manifests import json_table, table
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    document = json_table(text)
    return document.get("name"), document.get("version"), []


def _offer(text: str) -> Offer:
    document = json_table(text)
    if document.get("type") == "project":
        return Offer(withheld="composer.json calls it a project, not a library")
    loaded = table(document, "autoload")
    lists = [*table(loaded, "psr-4").values(), *table(loaded, "psr-0").values()]
    lists += [loaded.get("classmap", []), loaded.get("files", [])]
    paths = (path for each in lists for path in (each if isinstance(each, list) else [each]))
    return Offer(inside=tuple(str(path).removeprefix("./").strip("/.") for path in paths))


ECOSYSTEM = Ecosystem(_read, offer=_offer, shifts_at_zero=True)
