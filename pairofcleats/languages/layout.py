"""Tells tests, examples and other people's code from a project's own, by path."""

import re
from collections.abc import Container

_TEST_FOLDERS = {"tests", "test", "__tests__", "__mocks__", "spec", "specs", "e2e", "testdata"}
_TEST_FILE = re.compile(
    r"(^|/)(test_[^/]*|conftest\.py|tests?\.(py|rs|js|ts)|[^/]*([._](test|spec)|[a-z0-9]Tests?)\.\w+)$"
)
_NOT_SHIPPED = {
    *("example", "examples", "sample", "samples", "demo", "demos", "doc", "docs"),
    *("bench", "benches", "benchmark", "benchmarks", "fixtures", "scripts"),
}
_FOREIGN = {"vendor", "vendored", "_vendor", "third_party", "thirdparty", "node_modules"}
_TOOLING = re.compile(
    r"(^|/)(setup\.py|noxfile\.py|build\.rs|[^/]*\.(config|stories)\.\w+|\.[^/]*(/.*)?)$"
)


def is_test(path: str, files: Container[str]) -> bool:
    folders = _folders(path, files)
    return (
        bool(_TEST_FILE.search(path))
        or "tests" in path.split("/")
        or not _TEST_FOLDERS.isdisjoint(folders)
    )


def is_shipped(path: str, files: Container[str]) -> bool:
    """Whether a file can be part of the project's API."""
    return not (
        is_test(path, files)
        or _TOOLING.search(path)
        or not _FOREIGN.isdisjoint(path.split("/"))
        or not _NOT_SHIPPED.isdisjoint(_folders(path, files))
    )


def _folders(path: str, files: Container[str]) -> list[str]:
    """The folders above any package: `django/test` and `com/example` are parts of a name."""
    folders = [name.lower() for name in path.split("/")[:-1]]
    for depth, name in enumerate(folders, 1):
        top = "/".join(path.split("/")[:depth])
        if name in ("java", "kotlin", "com", "org") or f"{top}/__init__.py" in files:
            return folders[:depth]
    return folders
