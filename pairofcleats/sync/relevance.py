"""How well a chunk answers a query, from its scores, its name, its path and its doc comment."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from pairofcleats.embed.words import words
from pairofcleats.languages import roles
from pairofcleats.languages.catalog import CONSTRUCTORS

# What is left of the score of a chunk whose role is not the one that the query asks for.
_UNASKED = {roles.SOURCE: 0.6, roles.DOCS: 0.5, roles.CONFIG: 0.6}
_OTHER_ROLE = 0.45
# These match many words or are very short, but they seldom do what a question is about.
_BY_KIND = (
    (re.compile("Field|Constant|TypeAlias|Interface|Module"), 0.6),
    (re.compile("Class|Struct|Enum"), 0.75),
)

_ASKS_FOR = {
    roles.TEST: re.compile(r"\b((unit)?tests?(?! (if|whether)\b)|tested|specs|benchmarks?)\b"),
    roles.DOCS: re.compile(r"\b(docs|documentation|documented|readme|changelog|guide|examples?)\b"),
}
_COMMENT_ABOVE = re.compile(r"(?:\s*(?:/\*.*?\*/|(?://|#|--)[^\n]*))+", re.DOTALL)
_COMMENT_INSIDE = re.compile(r':\n\s*r?"""(.*?)"""', re.DOTALL)
_MAX_DOC = 400
_NEIGHBOURS = 3
_ENDING = re.compile(r"(?<=...)(ation|ion|ing|ie[sd]|e[sdr]|ers|ly|(?<!s)s|e|y)$")


class Candidate(NamedTuple):
    path: str
    name: str
    own_name: str
    kind: str
    start_line: int
    end_line: int
    text_hash: str
    role: str


class Signs(NamedTuple):
    """What speaks for a chunk, each from 0 to 1.

    `name`, `heading` and `anywhere` are how much of the query is in its name; in its name, path
    and doc comment; and in those or its text. `name_asked` is how much of its own name is in the
    query. `file` is how well the rest of its file matches, and `lift` its tests and docs.
    """

    keywords: float
    vector: float
    name: float
    name_asked: float
    heading: float
    anywhere: float
    file: float = 0
    lift: float = 0

    def match(self) -> float:
        """By its text alone. A test's long title would flatter it."""
        return (self.keywords + self.vector + self.anywhere) / 3

    def weighed(self) -> float:
        return sum(sign * share for sign, share in zip(self, _SHARES, strict=True))


# They add up to 1. `benchmarks/questions.py` and `ranking.py` measure a change to them.
_SHARES = Signs(
    keywords=0.17,
    vector=0.1,
    name=0.07,
    name_asked=0.08,
    heading=0.11,
    anywhere=0.17,
    file=0.09,
    lift=0.21,
)


def role_asked_for(query: str) -> str:
    spaced = " ".join(words(query))
    return next((role for role, asks in _ASKS_FOR.items() if asks.search(spaced)), roles.SOURCE)


class Question:
    """`counts` has how many of the `total` texts hold each of the query's words."""

    def __init__(self, text: str, counts: Mapping[str, int], total: int) -> None:
        self.role = role_asked_for(text)
        self._name = text.strip()
        rarity = {stem(word): math.log(1 + total / (count + 1)) for word, count in counts.items()}
        whole = sum(rarity.values()) or 1
        self._weights = {word: each / whole for word, each in rarity.items()}
        # Code shortens words, so `arg` stands for `argument`.
        self._spellings = {
            word: {word, *(word[:end] for end in range(3, len(word) - 2))} for word in rarity
        }
        self._asked = set().union(*self._spellings.values())

    def signs(self, chunk: Candidate, text: str, keywords: float, vector: float) -> Signs:
        name, own = stems(chunk.name), stems(chunk.own_name)
        path = stems(chunk.path.rpartition(".")[0] or chunk.path)
        heading = name | path | stems(_doc_comment(text))
        return Signs(
            keywords=keywords,
            vector=vector,
            name=self._share_in(name),
            name_asked=len(own & self._asked) / (len(own) or 1),
            heading=self._share_in(heading),
            anywhere=self._share_in(heading | stems(text)),
        )

    def score(self, chunk: Candidate, signs: Signs) -> float:
        """At most 1, and 1 more for a symbol whose very name is the query."""
        score = signs.weighed()
        if chunk.role != self.role:
            score *= _UNASKED.get(chunk.role, _OTHER_ROLE)
        kind = "Class" if chunk.own_name in CONSTRUCTORS else chunk.kind
        score *= next((left for kinds, left in _BY_KIND if kinds.match(kind)), 1)
        return round(score + (self._name in (chunk.name, chunk.own_name)), 4)

    def _share_in(self, found: set[str]) -> float:
        """Rare words count for more."""
        spellings = self._spellings
        return sum(w for word, w in self._weights.items() if not found.isdisjoint(spellings[word]))


def with_files(signs: Mapping[Candidate, Signs]) -> dict[Candidate, Signs]:
    """Sets `file` from the best few other matches in each chunk's file."""
    strength = {chunk: (each.keywords + each.vector) / 2 for chunk, each in signs.items()}
    by_path: dict[str, list[Candidate]] = {}
    for chunk in sorted(signs, key=lambda chunk: -strength[chunk]):
        by_path.setdefault(chunk.path, []).append(chunk)

    def support(chunk: Candidate) -> float:
        others = islice((each for each in by_path[chunk.path] if each != chunk), _NEIGHBOURS)
        return sum(strength[each] for each in others) / _NEIGHBOURS

    return {chunk: each._replace(file=support(chunk)) for chunk, each in signs.items()}


def stems(text: str) -> set[str]:
    return set(map(stem, set(words(text))))


@lru_cache(20_000)
def stem(word: str) -> str:
    """Enough to make one of `parse`, `parses`, `parser` and `parsing`."""
    return _ENDING.sub("", word)


def _doc_comment(text: str) -> str:
    """Its start only: the rest is about details."""
    if above := _COMMENT_ABOVE.match(text):
        return above[0][:_MAX_DOC]
    inside = _COMMENT_INSIDE.search(text)
    return inside[1][:_MAX_DOC] if inside else ""
