"""Tells tests, examples and other people's code from a project's own, by path alone."""

import re
from collections.abc import Container

_TEST_FOLDERS = {"tests", "test", "__tests__", "__mocks__", "spec", "specs", "e2e", "testdata"}
_TEST_FILE = re.compile(
    r"test_.*|conftest\.py|tests?\.(py|rs|js|ts)|.*([._](test|spec)|[a-z0-9]Tests?)\.\w+", re.DOTALL
)
_TEST_SOURCE_SET = re.compile(r"/src/(\w*[a-z]Tests?(Fixtures)?|test[A-Z]\w*|it)/")
_NOT_SHIPPED = {
    *("example", "examples", "sample", "samples", "demo", "demos", "doc", "docs"),
    *("bench", "benches", "benchmark", "benchmarks", "jmh", "fixtures", "__fixtures__", "scripts"),
    *("buildsrc", "build-logic", "build-support"),
}
_SIDE_PROJECT = re.compile(
    r"[-_.](\w*(tests|specs)|test(ing)?-support|benchmarks?|samples?|examples?|demo)$"
)
FOREIGN = {"vendor", "vendored", "_vendor", "third_party", "thirdparty", "node_modules"}
_TOOLING = re.compile(
    r"(^|/)((setup|noxfile|manage)\.py|build\.rs|[^/]*\.(config|stories|gradle)\.\w+|\.[^/]*(/.*)?)$"
    r"|\.(gemspec|rake)$"
)


def is_test(path: str, files: Container[str]) -> bool:
    folders = _folders(path, files)
    return (
        bool(_TEST_FILE.fullmatch(path.rpartition("/")[2]) or _TEST_SOURCE_SET.search(f"/{path}"))
        or "tests" in path.split("/")
        or not _TEST_FOLDERS.isdisjoint(folders)
    )


def is_shipped(path: str, files: Container[str]) -> bool:
    return not why_not_shipped(path, files)


def why_not_shipped(path: str, files: Container[str]) -> str:
    """Nothing for a file that can be part of the project's API."""
    if is_test(path, files):
        return "its path is that of a test"
    if _TOOLING.search(path):
        return "its path is that of a tool's own file"
    folder = side_folder(path, files)
    return f"it is in a folder named {folder}" if folder else ""


def side_folder(path: str, files: Container[str]) -> str:
    """The name of a folder above it that holds examples, tools or other people's code."""
    folders = _folders(path, files)
    names = [*FOREIGN.intersection(path.split("/")), *_NOT_SHIPPED.intersection(folders)]
    return min([*names, *filter(_SIDE_PROJECT.search, folders)], default="")


def _folders(path: str, files: Container[str]) -> list[str]:
    """The folders above any package: `django/test` and `com/example` are parts of a name."""
    folders = [name.lower() for name in path.split("/")[:-1]]
    for depth, name in enumerate(folders, 1):
        top = "/".join(path.split("/")[:depth])
        if name in ("java", "kotlin", "com", "org") or f"{top}/__init__.py" in files:
            return folders[:depth]
    return folders
