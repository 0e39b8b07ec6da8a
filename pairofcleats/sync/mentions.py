"""The code that a test or a section of the docs is about, as far as the names in it tell."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from pairofcleats.languages import roles
from pairofcleats.sync.relevance import Candidate, stems

# In prose a plain word is no reference. One that is called, quoted as code or oddly spelled is.
_NAME_IN_PROSE = re.compile(r"(?<=[`.])\w{3,}|\b\w{3,}(?=[(`])|\b\w+(?:_|[a-z][A-Z])\w*")
_CALLED = re.compile(r"\b[^\W\d]\w{2,}(?=[(.<])")
_MAX_NAMES = 60
_UNRELATED = 0.2

_stems = lru_cache(2000)(stems)


def names_in(chunk: Candidate, text: str) -> list[str]:
    pattern = _NAME_IN_PROSE if chunk.role == roles.DOCS else _CALLED
    return list(dict.fromkeys(pattern.findall(text)))[:_MAX_NAMES]


def lifts(
    witnesses: Mapping[Candidate, tuple[float, list[str]]], named: Iterable[Candidate]
) -> dict[Candidate, float]:
    """From 0 to 1 for each of `named`. A witness has its score and the names in its text."""
    by_name: dict[str, list[Candidate]] = {}
    for chunk in named:
        by_name.setdefault(chunk.own_name, []).append(chunk)
    missed: dict[Candidate, float] = {}
    for witness, (score, names) in witnesses.items():
        title, file = stems(witness.name), stems(_topic(witness.path))
        for name in names:
            namesakes = by_name.get(name, [])
            nearness = {each: _nearness(each, title, file) for each in namesakes}
            best = max(nearness.values(), default=0)
            meant = [each for each in namesakes if nearness[each] == best]
            files = len({each.path for each in meant})
            for each in meant:
                missed[each] = missed.get(each, 1) * (1 - score * best / files / 2)
    return {chunk: 1 - rest for chunk, rest in missed.items()}


def _nearness(chunk: Candidate, title: set[str], file: set[str]) -> float:
    """A test also calls what only sets it up. Its subject is in its title or its file's name."""
    name, topic = _stems(chunk.own_name), _stems(_topic(chunk.path))
    in_title = len(name & (title | file)) / (len(name) or 1)
    return max(_UNRELATED, (in_title + (bool(topic) and topic <= file)) / 2)


def _topic(path: str) -> str:
    """A file's name without its endings, or its folder's if the file is the folder's entry."""
    *folders, file = path.split("/")
    name = file.partition(".")[0]
    return folders[-1] if folders and name.strip("_") in ("index", "init", "mod") else name
