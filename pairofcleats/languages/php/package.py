"""What composer.json says of a package's API."""

from typing import Any

import msgspec

from pairofcleats import jsontext
from pairofcleats.languages.manifests import table
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer


def _document(text: str) -> dict[str, Any]:
    return table(jsontext.decode(text.encode(), msgspec.json.Decoder()))


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    document = _document(text)
    return document.get("name"), document.get("version"), []


def _offer(text: str) -> Offer:
    document = _document(text)
    if document.get("type") == "project":
        return Offer(withheld="composer.json calls it a project, not a library")
    loaded = table(document, "autoload")
    lists = [*table(loaded, "psr-4").values(), *table(loaded, "psr-0").values()]
    lists += [loaded.get("classmap", []), loaded.get("files", [])]
    paths = (path for each in lists for path in (each if isinstance(each, list) else [each]))
    return Offer(inside=tuple(str(path).removeprefix("./").strip("/.") for path in paths))


ECOSYSTEM = Ecosystem(_read, offer=_offer, shifts_at_zero=True)
