"""What a .csproj file says of a project's API. Its properties are read, not evaluated."""

import re
from typing import Any

from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer

_COMMENT = re.compile(r"(?s)<!--.*?(?:-->|\Z)")
# An item has settings of its own, such as the version of a dependency.
_ITEMS = re.compile(r"(?is)<ItemGroup\b[^<>]*+(?<!/)>.*?(?:</ItemGroup|\Z)")


def _property(text: str, name: str) -> str:
    found = re.search(rf"(?i)<{name}>([^<$]*+)</", _ITEMS.sub("", text))
    return found[1].strip() if found else ""


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    text = _COMMENT.sub("", text)
    version = _property(text, "Version") or _property(text, "VersionPrefix")
    return _property(text, "PackageId"), version or None, []


def _offer(text: str) -> Offer:
    text = _COMMENT.sub("", text)
    packable = _property(text, "IsPackable").lower()
    if packable == "false":
        return Offer(withheld="its project says that it is not packable")
    if _property(text, "IsTestProject").lower() == "true" or "Microsoft.NET.Test.Sdk" in text:
        return Offer(withheld="its project is one of tests")
    is_hosted = re.search(r'Sdk="Microsoft\.NET\.Sdk\.(Web|Worker)', text) and packable != "true"
    is_program = is_hosted or _property(text, "OutputType").lower().endswith("exe")
    return Offer(withheld="its project is a program" if is_program else "", inside=("",))


ECOSYSTEM = Ecosystem(_read, offer=_offer)
