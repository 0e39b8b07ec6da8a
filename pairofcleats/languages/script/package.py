"""`package.json`."""

from typing import Any

import msgspec

from pairofcleats import jsontext
from pairofcleats.languages.manifests import convert, table
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency

_SCOPES = {
    "dependencies": "runtime",
    "devDependencies": "dev",
    "peerDependencies": "peer",
    "optionalDependencies": "optional",
}


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    document = table(jsontext.decode(text.encode(), msgspec.json.Decoder()))
    dependencies = [
        Dependency(name, version, scope)
        for key, scope in _SCOPES.items()
        for name, version in convert(document.get(key) or {}, dict[str, str], key).items()
    ]
    return document.get("name"), document.get("version"), dependencies


ECOSYSTEM = Ecosystem(_read)
