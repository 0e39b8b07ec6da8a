"""The language of a file whose ending does not tell it."""

import re
from collections.abc import Iterable, Set
from itertools import product

from pairofcleats.languages.catalog import GENERATED, ROWS, TEXT, language_of

CHART_FILE = "Chart.yaml"
NAMES = (*(name for name in ROWS if name != "header"), TEXT)

# Other names for a language, as `linguist-language` has them.
_ALIASES = {
    **dict.fromkeys(("js", "jsx", "node"), "javascript"),
    **dict.fromkeys(("shell", "sh", "shell-script"), "bash"),
    **dict.fromkeys(("jsonc", "json-with-comments"), "json"),
    **dict.fromkeys(("plpgsql", "plsql", "tsql", "sqlpl"), "sql"),
    "jupyter-notebook": "notebook",
    "terraform": "hcl",
    "c++": "cpp",
    "c#": "csharp",
    "golang": "go",
    "python3": "python",
    "ts": "typescript",
    "yml": "yaml",
    "md": "markdown",
    "restructuredtext": "rst",
}
# An ending's language, and a looser name for it whose grammar would read less of the file.
_LOOSELY = {
    ("tsx", "typescript"),
    ("tsx", "javascript"),
    ("typescript", "javascript"),
    ("notebook", "python"),
    *product(("vue", "svelte", "astro"), ("javascript", "typescript")),
    ("header", "c"),
    ("header", "cpp"),
}


def named_language(name: str) -> str | None:
    name = name.lower().replace("_", "-")
    return name if name in NAMES else _ALIASES.get(name)


def by_attribute(path: str, value: str) -> str:
    """A language that has no grammar here is plain text."""
    usual, named = language_of(path), named_language(value) or TEXT
    return usual if (usual, named) in _LOOSELY else named


def possible_templates(paths: Iterable[str], *, has_charts: bool) -> list[str]:
    """A quick way to rule out nearly all files."""
    return [path for path in paths if "{{" in path or (has_charts and "templates/" in path)]


def is_template(path: str, charts: Set[str]) -> bool:
    """`charts` are the paths of Helm's chart files. cookiecutter names folders by placeholders."""
    folders = path.split("/")[:-1]
    return any("}}" in folder.partition("{{")[2] for folder in folders) or any(
        path[: match.start()] + CHART_FILE in charts
        for match in re.finditer(r"(?<![^/])templates/", path)
    )


def is_unusual(path: str, language: str) -> bool:
    """Whether it is not what the path says anyway. Generated files stay unread."""
    return language_of(path).partition(":")[0] not in (language, GENERATED)
