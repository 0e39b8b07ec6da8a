"""`go.mod`."""

import re
from collections.abc import Iterator
from typing import Any

from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    module, dependencies = None, []
    for number, (verb, *words), comment in _directives(text):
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


def _directives(text: str) -> Iterator[tuple[int, list[str], str]]:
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


ECOSYSTEM = Ecosystem(_read)
