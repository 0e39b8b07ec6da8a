"""Pairs things by how much their features overlap, without comparing each with each."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Set
from itertools import chain
from typing import TypeVar

T = TypeVar("T", bound=Hashable)

# A feature that more candidates than this share tells them apart no better than none.
_MAX_SHARERS = 40
_MAX_CANDIDATES = 8


def best_pairs(
    old: Mapping[T, Set[int]], new: Mapping[T, Set[int]], score: Callable[[T, T], float]
) -> list[tuple[T, T, float]]:
    """The pairs in which each is the other's one best. A score of 0 rules a pair out."""
    keys = list(old)
    sharers: defaultdict[int, list[int]] = defaultdict(list)
    for index, features in enumerate(old.values()):
        for feature in features:
            sharers[feature].append(index)
    telling = {feature: found for feature, found in sharers.items() if len(found) <= _MAX_SHARERS}
    scored: list[tuple[T, T, float]] = []
    for target, features in new.items():
        shared = Counter(chain.from_iterable(map(telling.__getitem__, telling.keys() & features)))
        for index in sorted(shared, key=lambda at: (-shared[at], at))[:_MAX_CANDIDATES]:
            if value := score(keys[index], target):
                scored.append((keys[index], target, value))
    return mutual_best(scored)


def mutual_best(scored: list[tuple[T, T, float]]) -> list[tuple[T, T, float]]:
    """Best first. Those that tie for a partner drop out: a tie is not guessed."""
    by_score: defaultdict[float, list[tuple[T, T]]] = defaultdict(list)
    for source, target, value in scored:
        by_score[value].append((source, target))
    pairs = []
    sources: set[T] = set()
    targets: set[T] = set()
    for value in sorted(by_score, reverse=True):
        free = [(s, t) for s, t in by_score[value] if s not in sources and t not in targets]
        of_source, of_target = Counter(s for s, _ in free), Counter(t for _, t in free)
        pairs += [(s, t, value) for s, t in free if of_source[s] == of_target[t] == 1]
        sources.update(of_source)
        targets.update(of_target)
    return pairs
