"""Every rule: its name, its default level, and what it reports."""

from typing import NamedTuple


class Rule(NamedTuple):
    level: str
    description: str


RULES = {
    "symbol-removed": Rule("error", "A public symbol is gone."),
    "symbol-renamed": Rule("error", "A public symbol has a new name, and the old one is gone."),
    "symbol-moved": Rule(
        "error", "A public symbol moved, and is not re-exported from where it was."
    ),
    "visibility-narrowed": Rule("error", "A public symbol is no longer public, or is less so."),
    "parameter-removed": Rule("error", "A public function lost a parameter."),
    "parameter-renamed": Rule("error", "A parameter can no longer be passed by its name."),
    "parameter-reordered": Rule("error", "A parameter can no longer be passed in its position."),
    "parameter-required": Rule("error", "A parameter that callers could leave out is required."),
    "signature-changed": Rule("warning", "A public symbol's signature changed in another way."),
    "dangling-import": Rule("error", "A symbol or file that is gone is still imported."),
    "import-cycle": Rule("warning", "Modules now import each other in a circle as they load."),
    "forbidden-import": Rule("error", "A new import is one that check.forbid bans."),
    "dependency-added": Rule("info", "A package has a new dependency."),
    "dependency-removed": Rule("info", "A package lost a dependency."),
    "chunks-lost": Rule("error", "A file still has content, but the index has no chunks for it."),
    "parse-error": Rule("error", "A file that parsed, or a new one, does not parse."),
    "index-shrank": Rule("error", "Files, chunks or edges are down by more than check.maxShrink."),
    "incomplete-diff": Rule("error", "The diff was cut or skipped, or an index is empty."),
}
