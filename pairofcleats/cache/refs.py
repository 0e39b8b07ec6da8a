"""The grammar of refs. A value is checked here, before any path is built from it."""

import re
from typing import NamedTuple

from pairofcleats.errors import InvalidRequest

_BARE = ("latest",)
_VALUES = {
    "build": (r"[A-Za-z0-9][A-Za-z0-9._-]{0,199}", "a build id of letters, digits and . _ -"),
    "snap": (r"snap-[A-Za-z0-9._-]{1,200}", 'a snapshot id that starts with "snap-"'),
    "tag": (r"[A-Za-z0-9][A-Za-z0-9._/-]{0,63}", "a tag of up to 64 letters, digits and . _ / -"),
    "path": (r"[^\0]+", "a folder"),
}


class Ref(NamedTuple):
    kind: str
    value: str = ""

    def __str__(self) -> str:
        return f"{self.kind}:{self.value}" if self.value else self.kind


def parse_ref(text: str) -> Ref:
    prefix, colon, value = text.strip().partition(":")
    kind, value = prefix.strip().lower(), value.strip()
    if kind in _BARE and not colon:
        return Ref(kind)
    if kind not in _VALUES or not colon:
        raise InvalidRequest(
            f'"{text}" is not a ref. Use latest, build:ID, snap:ID, tag:NAME or path:DIR.'
        )
    pattern, expected = _VALUES[kind]
    if not re.fullmatch(pattern, value):
        raise InvalidRequest(f'"{text}" is not a valid ref. After "{kind}:", give {expected}.')
    return Ref(kind, value)
