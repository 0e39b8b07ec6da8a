"""Which language a file is in. This tells without importing any of them."""

import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from pairofcleats.languages.contracts import Contracts
    from pairofcleats.languages.protocol import Ecosystem, Language


class Row(NamedTuple):
    """`home` is the folder or file here that has it in `LANGUAGES`. `grammar` is a package."""

    name: str
    endings: str
    home: str
    grammar: str
    sort: str = "code"


ROWS = {
    row.name: row
    for row in (
        Row("python", ".py .pyi .pyw", "python", "tree_sitter_python"),
        Row("notebook", ".ipynb", "python", "tree_sitter_python"),
        Row("javascript", ".js .jsx .mjs .cjs", "script", "tree_sitter_javascript"),
        Row("typescript", ".ts .mts .cts", "script", "tree_sitter_typescript"),
        Row("tsx", ".tsx", "script", "tree_sitter_typescript"),
        Row("vue", ".vue", "script", ""),
        Row("svelte", ".svelte", "script", ""),
        Row("astro", ".astro", "script", ""),
        Row("go", ".go", "go", "tree_sitter_go"),
        Row("rust", ".rs", "rust", "tree_sitter_rust"),
        Row("java", ".java", "java", "tree_sitter_java"),
        Row("c", ".c", "c", "tree_sitter_c"),
        Row("cpp", ".cc .cpp .cxx", "c", "tree_sitter_cpp"),
        Row("header", ".h .hh .hpp .hxx", "c", "tree_sitter_cpp"),
        Row("csharp", ".cs", "csharp", "tree_sitter_c_sharp"),
        Row("ruby", ".rb .rake .gemspec", "ruby", "tree_sitter_ruby"),
        Row("php", ".php", "php", "tree_sitter_php"),
        Row("kotlin", ".kt .kts", "kotlin", "tree_sitter_kotlin"),
        Row("swift", ".swift", "swift", "tree_sitter_swift"),
        Row("bash", ".sh .bash", "bash", "tree_sitter_bash"),
        Row("json", ".json .jsonc", "json", "tree_sitter_json", "data"),
        Row("yaml", ".yaml .yml", "yaml", "tree_sitter_yaml", "data"),
        Row("toml", ".toml", "toml", "tree_sitter_toml", "data"),
        Row("hcl", ".tf .tfvars .hcl", "hcl", "tree_sitter_hcl", "data"),
        Row("sql", ".sql", "sql", "", "data"),
        Row("markdown", ".md .markdown", "markdown", "tree_sitter_markdown", "prose"),
        Row("rst", ".rst", "rst", "", "prose"),
    )
}

# What a constructor is called, where it is not named after its class.
CONSTRUCTORS = ("__init__", "constructor", "__construct", "init", "initialize")

TEXT = "text"
UNKNOWN = "unknown"
GENERATED = "generated"
TOO_LARGE = "too-large"

# A package manifest's language, and after the colon its ecosystem.
MANIFESTS = {
    "package.json": "json:npm",
    "pyproject.toml": "toml:python",
    "Cargo.toml": "toml:cargo",
    "go.mod": "text:go",
    "pom.xml": "text:maven",
}
# These are read only for what they say of the API, and for their version.
_PROJECT_FILES = {"composer.json": "json:composer", "Package.swift": "swift:swiftpm"}
_PROJECT_ENDINGS = {".csproj": "text:dotnet"}
_ECOSYSTEMS = {
    "npm": "script",
    "python": "python",
    "cargo": "rust",
    "go": "go",
    "maven": "java",
    "composer": "php",
    "swiftpm": "swift",
    "dotnet": "csharp",
}
_MANIFESTS = MANIFESTS | _PROJECT_FILES
# Those that decide what an import names.
_LAYOUT_MANIFESTS = {
    "text:go": "go",
    "json:npm": "javascript",
    "json:tsconfig": "javascript",
    "toml:cargo": "rust",
}
_TSCONFIG = re.compile(r"(^|[/.])[tj]sconfig([./-][^/]*)?\.json$")

_BY_ENDING = {ending: row.name for row in ROWS.values() for ending in row.endings.split()}
_FAMILIES = {e: ROWS[name].home for e, name in _BY_ENDING.items() if ROWS[name].sort == "code"}
_BY_ENDING_OR_PROJECT = _BY_ENDING | _PROJECT_ENDINGS
_PROSE_ENDINGS = {ending for ending, name in _BY_ENDING.items() if ROWS[name].sort == "prose"}
_GENERATED_ENDINGS = (".min.js", ".min.mjs", ".min.css", ".js.map", ".css.map")
_NOT_CODE = (*_GENERATED_ENDINGS, *(f"/{name}" for name in _PROJECT_FILES))
_HASH_COMMENTS = ("python", "ruby", "bash", "yaml", "toml", "hcl")
_INTERPRETERS = {b"python": "python", b"node": "javascript", b"ruby": "ruby", b"sh": "bash"}


@cache
def load(name: str) -> "Language":
    language: Language = import_module(f"{__package__}.{ROWS[name].home}").LANGUAGES[name]
    return language


@cache
def ecosystem(name: str) -> "Ecosystem":
    found: Ecosystem = import_module(f"{__package__}.{_ECOSYSTEMS[name]}.package").ECOSYSTEM
    return found


def is_ecosystem(name: str) -> bool:
    return name in _ECOSYSTEMS


def extension_of(path: str) -> str:
    dot = path.rfind(".")
    return path[dot:].lower() if dot > path.rfind("/") + 1 else ""


@lru_cache(maxsize=1 << 13)
def language_of(path: str) -> str:
    """All that extraction takes from a path. With no extension, the first line decides."""
    if path.endswith(_GENERATED_ENDINGS):
        return GENERATED
    if manifest := _MANIFESTS.get(path.rpartition("/")[2]):
        return manifest
    extension = extension_of(path)
    if extension == ".json" and _TSCONFIG.search(path):
        return "json:tsconfig"
    return _BY_ENDING_OR_PROJECT.get(extension, TEXT) if extension else UNKNOWN


def language_of_script(text: bytes) -> str:
    match = re.match(rb"#![^\n]{0,100}?\b(?:ba|da)?(python|node|ruby|sh)[\d.]*\s", text)
    return _INTERPRETERS[match[1]] if match else TEXT


def sort_of(language: str) -> str:
    """`code`, `data` or `prose`, or nothing for what has no grammar."""
    return ROWS[language].sort if language in ROWS else ""


def is_code(language: str) -> bool:
    return sort_of(language) == "code"


def is_manifest(language: str) -> bool:
    return ":" in language


def contracts_for(manifest: str) -> "Contracts":
    """Those of the language whose package a manifest describes."""
    home = _ECOSYSTEMS[language_of(manifest).partition(":")[2]]
    return load(next(row.name for row in ROWS.values() if row.home == home)).contracts


def line_comment(language: str) -> str:
    """How a comment starts, for colouring source. Nothing for what is not coloured."""
    home = ROWS[language].home if language in ROWS and ROWS[language].sort != "prose" else ""
    return home and {"sql": "--"}.get(home, "#" if home in _HASH_COMMENTS else "//")


def asset_importers() -> tuple[str, ...]:
    """The folders whose languages can import a file of any kind, such as a style sheet."""
    return ("script",)


def can_be_shipped(language: str) -> bool:
    """Shell scripts come in so many dialects that one which does not parse proves nothing.

    A notebook may hold a cell that is meant to fail.
    """
    return language not in ("bash", "notebook", UNKNOWN)


def governing(language: str) -> str | None:
    """The language in whose graph a file takes part, if it is code or a manifest of code."""
    return language if is_code(language) else _LAYOUT_MANIFESTS.get(language)


def code_among(
    paths: Iterable[str], chosen: Mapping[str, str], family: str | None = None
) -> list[str]:
    """Those that are code, or code that one folder here knows.

    `chosen` has the language of each that is code in another language than its ending says.
    """
    endings = [ending for ending, home in _FAMILIES.items() if family in (None, home)]
    found = [
        path
        for path in _ending_in(paths, endings)
        if not path.endswith(_NOT_CODE) and path not in _MANIFESTS
    ]
    mapped = [path for path, name in chosen.items() if family in (None, ROWS[name].home)]
    return [path for path in found if path not in chosen] + mapped


def prose_among(paths: Iterable[str]) -> list[str]:
    return _ending_in(paths, _PROSE_ENDINGS)


def _ending_in(paths: Iterable[str], endings: Iterable[str]) -> list[str]:
    """As by `extension_of`, but fast enough for every file of a repository."""
    wanted = tuple(endings)
    found = [path for path in paths if path.lower().endswith(wanted)]
    return [path for path in found if ("/." not in path and path[0] != ".") or extension_of(path)]


def mode_of(path: str, language: str | None = None) -> str:
    """A file that is read as plain text stays in the mode of its ending."""
    if language and language != TEXT:
        return "prose" if sort_of(language) == "prose" else "code"
    return "prose" if extension_of(path) in _PROSE_ENDINGS else "code"


def package_key(of_ecosystem: str, name: str) -> tuple[str, str]:
    """Equal for two spellings of one package's name."""
    known = of_ecosystem in _ECOSYSTEMS
    return of_ecosystem, ecosystem(of_ecosystem).normalise(name) if known else name
