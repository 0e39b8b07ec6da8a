"""Remembers the answers to questions that may lead back to themselves."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")

_MAX_DEPTH = 50


class Memo:
    """An answer that rests on a question still open serves only the outermost question.

    So what a question comes to does not depend on which others were asked before.
    """

    def __init__(self) -> None:
        self.known: dict[Hashable, Any] = {}
        self._provisional: dict[Hashable, Any] = {}
        self._outermost: dict[Hashable, Any] = {}
        self._depth = 0
        self._guesses = 0

    def get(self, key: Hashable, find: Callable[[], T], in_circle: T, too_deep: T) -> T:
        answer: T
        if key in self.known:
            answer = self.known[key]
        elif not self._depth and key in self._outermost:
            answer = self._outermost[key]
        elif key in self._provisional or self._depth > _MAX_DEPTH:
            self._guesses += 1
            answer = self._provisional.get(key, too_deep)
        else:
            guesses = self._guesses
            self._provisional[key] = in_circle
            self._depth += 1
            answer = self._provisional[key] = find()
            self._depth -= 1
            if guesses == self._guesses:
                self.known[key] = answer
            elif not self._depth:
                self._outermost[key] = answer
            if not self._depth:
                self._provisional.clear()
        return answer
