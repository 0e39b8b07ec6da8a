"""`Cargo.toml`."""

from typing import Any

from pairofcleats import tomltext
from pairofcleats.languages.manifests import convert, table, version_range
from pairofcleats.languages.protocol import Ecosystem
from pairofcleats.model import Dependency, Offer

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


def _offer(text: str) -> Offer:
    document = tomltext.loads(text)
    if table(document, "package").get("publish") in (False, []):
        return Offer(withheld="Cargo.toml says publish = false")
    features = convert(table(document, "features"), dict[str, list[str]], "features")
    named = {each for listed in features.values() for each in listed}
    for target in (document, *table(document, "target").values()):
        for name, spec in table(target, "dependencies").items():
            # An optional dependency is a feature too, unless a feature names it with `dep:`.
            if isinstance(spec, dict) and spec.get("optional") and f"dep:{name}" not in named:
                features.setdefault(name, [])
    root = str(table(document, "lib").get("path", "src/lib.rs"))
    listed = tuple((name, tuple(others)) for name, others in features.items())
    return Offer(inside=(root.rpartition("/")[0],), features=listed)


ECOSYSTEM = Ecosystem(_read, offer=_offer, shifts_at_zero=True)
