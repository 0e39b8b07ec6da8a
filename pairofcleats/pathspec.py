"""The paths by which a user limits a command, in git's pathspec syntax."""

import re
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from pairofcleats.errors import InvalidRequest
from pairofcleats.globs import path_matcher

_MAGIC = re.compile(r":(?:\((?P<long>[^)]*)\)|(?P<short>[/!^]*):?)")
_SHORT = {"/": "top", "!": "exclude", "^": "exclude"}
_SUPPORTED = ("top", "exclude", "literal")
# git keeps these characters for short magic that it does not have yet.
_RESERVED = tuple("(\"#%&',-;<=>@_`~")


class Pattern(NamedTuple):
    path: str
    top: bool = False
    exclude: bool = False
    literal: bool = False

    @classmethod
    def parse(cls, text: str) -> "Pattern":
        magic = _MAGIC.match(text)
        if magic is None:
            return cls(text)
        path = text[magic.end() :]
        if magic["long"] is not None:
            words = [word for word in magic["long"].split(",") if word]
        else:
            words = [_SHORT[sign] for sign in magic["short"]]
            words += [path[0]] if magic[0] == ":" and path.startswith(_RESERVED) else []
        if unknown := [word for word in words if word not in _SUPPORTED]:
            raise InvalidRequest(
                f'The path "{text}" has the pathspec magic "{unknown[0]}", which is not supported. '
                f"Use only {', '.join(_SUPPORTED)}."
            )
        return cls(path, *(word in words for word in _SUPPORTED))

    def __str__(self) -> str:
        """As it is written from the top of the repository."""
        if self.literal:
            return f":({'exclude,' * self.exclude}literal){self.path}"
        if self.exclude:
            return f":!{':' * self.path.startswith(('!', '^', ':'))}{self.path}"
        return f"::{self.path}" if self.path.startswith(":") else self.path


class Pathspec:
    """Chooses the paths that some pattern names, less those that an excluding one does."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._patterns = [Pattern.parse(text) for text in texts]
        self._includes = _matcher([p for p in self._patterns if not p.exclude] or [Pattern(".")])
        self._excludes = _matcher([p for p in self._patterns if p.exclude])

    def __call__(self, path: str) -> bool:
        return self._includes(path) and not self._excludes(path)

    def unmatched(self, paths: Collection[str]) -> list[Pattern]:
        return [each for each in self._patterns if not any(map(_matcher([each]), paths))]


def _matcher(patterns: list[Pattern]) -> Callable[[str], bool]:
    literals = [each.path for each in patterns if each.literal]
    return path_matcher([each.path for each in patterns if not each.literal], literals)
