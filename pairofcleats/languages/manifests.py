"""Tools for the readers of package manifests."""

from typing import Any

import msgspec

from pairofcleats import jsontext


def convert(value: object, shape: Any, what: str) -> Any:
    try:
        return msgspec.convert(value, shape)
    except msgspec.ValidationError as error:
        raise ValueError(f"{what}: {error}") from None


def table(document: object, *keys: str) -> dict[str, Any]:
    found: dict[str, Any] = convert(document, dict[str, Any], "the manifest")
    for key in keys:
        found = convert(found.get(key) or {}, dict[str, Any], key)
    return found


def json_table(text: str) -> dict[str, Any]:
    return table(jsontext.decode_file(text.encode(), object))


def version_range(spec: object) -> str:
    """Of a dependency that is written as a string or as a table."""
    if isinstance(spec, list):
        return " | ".join(map(version_range, spec))
    if not isinstance(spec, dict):
        return str(spec)
    if "version" in spec or spec.get("workspace"):
        return str(spec.get("version", "workspace"))
    places = ("path", "git", "url", "branch", "tag", "rev")
    return " ".join(f"{key}:{spec[key]}" for key in places if key in spec)
