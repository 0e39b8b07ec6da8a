"""A digest of everything that decides what the extractor makes of a file."""

import os
from functools import cache
from importlib.util import find_spec

from xxhash import xxh3_64_hexdigest

from pairofcleats.languages.catalog import ROWS

# Raise this with any change to the code that changes an outline. A test holds it to that.
REVISION = 7


@cache
def extractor_version() -> str:
    grammars = _installed({row.grammar for row in ROWS.values() if row.grammar})
    return f"{REVISION}.{xxh3_64_hexdigest(' '.join(grammars).encode())}"


def _installed(packages: set[str]) -> list[str]:
    """`name-version` of each. Reading folder names is 30 times faster than `importlib.metadata`."""
    origins = (spec.origin for spec in map(find_spec, packages) if spec and spec.origin)
    folders = {os.path.dirname(os.path.dirname(origin)) for origin in origins}
    names = (name.lower() for folder in folders for name in os.listdir(folder))
    found = {name.removesuffix(".dist-info") for name in names if name.endswith(".dist-info")}
    return sorted(name for name in found if name.partition("-")[0] in packages)
