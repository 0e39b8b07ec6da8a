"""Reads a package and its dependencies from its manifest."""

from pairofcleats.extract.text import clean_text
from pairofcleats.languages import catalog
from pairofcleats.languages.manifests import convert
from pairofcleats.model import Manifest

MAX_MANIFEST_BYTES = 4 << 20


def read_manifest(data: bytes, ecosystem: str) -> Manifest:
    try:
        if len(data) > MAX_MANIFEST_BYTES:
            raise ValueError(f"larger than the limit of {MAX_MANIFEST_BYTES >> 20} MiB")
        text = clean_text(data, is_source=True)
        if text is None:
            raise ValueError("it is not text")
        known, written = catalog.ecosystem(ecosystem), text.decode(errors="replace")
        name, version, needs = known.read(written)
        version = version if isinstance(version, str) else None
        name = convert(name or None, str | None, "the name")
        return Manifest(
            ecosystem, name, version, tuple(sorted(set(needs))), offer=known.offer(written)
        )
    except RecursionError:
        return Manifest(ecosystem, error="it is nested too deeply")
    except ValueError as error:
        return Manifest(ecosystem, error=str(error))


def read_layout(data: bytes, language: str) -> tuple[tuple[str, ...], ...]:
    """What a file of settings says of where imports lead."""
    governed = catalog.governing(language)
    modules = catalog.load(governed).modules if governed else None
    text = clean_text(data, is_source=True) if len(data) <= MAX_MANIFEST_BYTES else None
    return tuple(modules.read_layout(text or b"")) if modules else ()
