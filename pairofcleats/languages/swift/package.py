"""What Package.swift says of a package's API. Of that program, the usual forms are read."""

import re
from typing import Any

from pairofcleats.languages.mending import QUOTED, SLASH_COMMENT
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer

_TARGET = re.compile(r'\.(target|executableTarget|testTarget|macro|plugin)\(\s*name:\s*"([^"]+)"')
_STRING_OR_COMMENT = re.compile(f"({QUOTED.decode()})|{SLASH_COMMENT.decode()}")


def _code(text: str) -> str:
    return _STRING_OR_COMMENT.sub(lambda found: found[1] or " ", text)


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    name = re.search(r'Package\(\s*name:\s*"([^"]+)"', _code(text))
    return name and name[1], None, []


def _offer(text: str) -> Offer:
    text, inside, outside = _code(text), list[str](), list[str]()
    is_library = ".library(" in text
    products = re.findall(r'\.library\([^()]*?targets:\s*\[([\s,"\w.+-]*)\]', text)
    # A product whose targets are worked out by code may have any.
    is_listed = is_library and len(products) == text.count(".library(")
    for target in _TARGET.finditer(text):
        arguments = _own_arguments(text, target.end())
        path = re.search(r'path:\s*"(?:\./)?([^"]*?)/?"', arguments)
        usual = f"{'Tests' if target[1] == 'testTarget' else 'Sources'}/{target[2]}"
        is_offered = not is_listed or any(f'"{target[2]}"' in each for each in products)
        (inside if target[1] == "target" and is_offered else outside).append(
            path[1].strip(".") if path else usual
        )
    if not is_library and "products:" in text and ".executable(" in text:
        return Offer(withheld="Package.swift has no library among its products")
    return Offer(outside=tuple(outside), inside=tuple(inside) if "path:" in text else ())


def _own_arguments(text: str, start: int) -> str:
    """Up to the closing bracket, without what is nested."""
    depth, kept = 0, []
    for char in text[start : start + 20_000]:
        depth += (char in "([") - (char in ")]")
        if depth < 0:
            break
        kept += [char] * (depth == 0)
    return "".join(kept)


ECOSYSTEM = Ecosystem(_read, offer=_offer)
