"""`Cargo.toml`."""

from typing import Any

from pairofcleats import tomltext
from pairofcleats.languages.manifests import table, version_range
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency

_SCOPES = {
    "dependencies": "runtime",
    "dev-dependencies": "dev",
    "build-dependencies": "build",
}


def _read(text: str) -> tuple[Any, Any, list[Dependency]]:
    document = tomltext.loads(text)
    targets = [document, *table(document, "target").values()]
    tables = [(table(t, key), scope) for t in targets for key, scope in _SCOPES.items()]
    dependencies = [
        Dependency(
            str(spec.get("package", name)) if isinstance(spec, dict) else name,
            version_range(spec),
            scope,
        )
        for listed, scope in (*tables, (table(document, "workspace", "dependencies"), "workspace"))
        for name, spec in listed.items()
    ]
    package = table(document, "package")
    return package.get("name"), package.get("version"), dependencies


ECOSYSTEM = Ecosystem(_read)
