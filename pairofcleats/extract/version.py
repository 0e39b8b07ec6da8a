"""A digest of everything that decides what the extractor makes of a file."""

import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from xxhash import xxh3_64

from pairofcleats.extract.languages import LANGUAGES

# Raise this with any change to the Python code that changes an outline. A test holds it to that.
REVISION = 2

QUERIES = Path(__file__).with_name("queries")


@cache
def extractor_version() -> str:
    state = xxh3_64()
    for query in sorted(QUERIES.glob("*.scm")):
        state.update(query.read_bytes().replace(b"\r\n", b"\n"))
    packages = {language.grammar.partition(":")[0] for language in LANGUAGES.values()}
    state.update(
        " ".join(_installed({f"tree_sitter_{p}" for p in (*packages, "markdown")})).encode()
    )
    return f"{REVISION}.{state.hexdigest()}"


def _installed(packages: set[str]) -> list[str]:
    """`name-version` of each. Reading folder names is 30 times faster than `importlib.metadata`."""
    origins = (spec.origin for spec in map(find_spec, packages) if spec and spec.origin)
    folders = {os.path.dirname(os.path.dirname(origin)) for origin in origins}
    names = (name.lower() for folder in folders for name in os.listdir(folder))
    found = {name.removesuffix(".dist-info") for name in names if name.endswith(".dist-info")}
    return sorted(name for name in found if name.partition("-")[0] in packages)
