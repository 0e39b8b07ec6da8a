"""What a file is for, as far as its path and its first comment tell."""

import re
from collections.abc import Container
from functools import lru_cache

from pairofcleats.languages import catalog
from pairofcleats.languages.layout import FOREIGN, is_test, side_folder, why_not_shipped

SOURCE, TEST, DOCS, CONFIG, ASSET = "source", "test", "docs", "config", "asset"
LOCK, GENERATED, VENDORED = "lock", "generated", "vendored"

_LOCK = re.compile(
    r"(\.lock(b|file)?|[-.]lock\.(json|ya?ml|hcl|toml)|(^|/)(go\.(work\.)?sum|npm-shrinkwrap\.json"
    r"|Package\.resolved|pylock\.[\w.]*toml))$"
)
_GENERATED = re.compile(
    r"(\.pb(\.gw)?\.(go|cc|h|swift)|_pb2(_grpc)?\.pyi?|_pb\.(js|rb|d\.ts)|\.(g|Designer)\.cs"
    r"|[._]generated\.\w+|\.mo)$|(^|/)(__generated__/|zz_generated|(gradlew|mvnw)(\.bat|\.cmd)?$)"
)
_SAYS_GENERATED = re.compile(
    rb"(?s)@generated\b|<auto-?generated|generated\b.{0,120}do not (edit|modify)"
    rb"|do not (edit|modify).{0,120}generated\b"
)
_DOCS = re.compile(
    r"(^|/)(readme|changelog|changes|history|news|licen[cs]e|copying|notice|authors"
    r"|contributors)([-.][\w.-]*)?$|\.(adoc|mdx)$"
)
_CONFIG = re.compile(
    r"\.(ini|cfg|conf|in|properties|gradle|cmake|mk|bazel|bzl|pro|props|targets|sln)$"
    r"|(^|/)([A-Z]\w*file(\.\w+)?|CMakeLists\.txt|(requirements|constraints)[^/]*(/[^/]*)?\.txt"
    r"|BUILD|PKG-INFO|[^/]*\.egg-info/.*)$|^(build|ci|hack)/"
)
_ASSET = re.compile(
    r"\.(pot?|xliff?|resx|png|jpe?g|gif|webp|ico|svg|woff2?|[ot]tf|eot|mp[34]|pdf|jar|zip|gz)$"
)
_PRIVATE_FOLDER = re.compile(r"(^|/)_?(internal|private)/")
_PRIVATE_NAME = re.compile(r"(^|/)_(?!_)")


def role_of(path: str, files: Container[str]) -> str:
    """`files` are the version's paths, which tell a package named `test` from a folder of tests."""
    if _LOCK.search(path):
        return LOCK
    if not FOREIGN.isdisjoint(path.split("/")):
        return VENDORED
    if catalog.language_of(path) == catalog.GENERATED or _GENERATED.search(path):
        return GENERATED
    return own_role(path, files)


@lru_cache(maxsize=1 << 14)
def plain_role(path: str) -> str:
    """By its path alone."""
    return role_of(path, ())


def own_role(path: str, files: Container[str]) -> str:
    """Of a file that the project's own people wrote."""
    path = "/".join(part for part in path.split("/") if part not in FOREIGN)
    language = catalog.language_of(path)
    folder = side_folder(path, files)
    if is_test(path, files) or re.search("bench|jmh|fixture|test|spec", folder):
        return TEST
    is_code = catalog.is_code(language)
    if is_code and folder in ("doc", "docs") and "_test.".join(path.rsplit(".", 1)) in files:
        return SOURCE  # A package that makes docs.
    if catalog.sort_of(language) == "prose" or re.search("doc|ample|demo", folder):
        return DOCS
    if not is_code and _DOCS.search(path.lower()):
        return DOCS
    if _ASSET.search(path.lower()):
        return ASSET
    is_setting = language in ("json", "yaml", "toml") or catalog.is_manifest(language)
    return CONFIG if is_setting or _CONFIG.search(path) or why_not_shipped(path, files) else SOURCE


def says_generated(comment: bytes) -> bool:
    return bool(_SAYS_GENERATED.search(comment.lower()))


def is_private(path: str) -> bool:
    """Whether its folder keeps its names from users, whatever they are declared as."""
    return bool(_PRIVATE_FOLDER.search(path))


def looks_private(path: str) -> bool:
    """Such a file's names are public only if another file passes them on."""
    return bool(_PRIVATE_NAME.search(path))
