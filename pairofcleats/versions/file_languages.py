"""Marks the files that are read in another language than their endings say."""

from collections.abc import Callable, Mapping, Sequence
from weakref import WeakKeyDictionary

from pairofcleats.errors import InvalidRequest
from pairofcleats.git.attributes import FILE_NAME
from pairofcleats.git.trees import EXECUTABLE, REGULAR, Entry, Tree
from pairofcleats.languages import chosen
from pairofcleats.languages.catalog import TEXT

_ATTRIBUTE = "linguist-language"


def checked_endings(setting: Mapping[str, str]) -> dict[str, str]:
    """The setting `languages` in one spelling, with the longest ending first."""
    endings = {}
    for ending, name in setting.items():
        if not ending.startswith(".") or len(ending) < 2 or not set("*?/").isdisjoint(ending):
            raise InvalidRequest(
                f'The setting languages has the key "{ending}". Give an ending, such as ".inc".'
            )
        if (language := chosen.named_language(name)) is None:
            raise InvalidRequest(
                f'The setting languages names the unknown language "{name}". '
                f"Choose from {', '.join(chosen.NAMES)}."
            )
        endings[ending.lower()] = language
    return dict(sorted(endings.items(), key=lambda item: (-len(item[0]), item[0])))


class FileLanguages:
    """A template's path wins over the settings' `endings`, and those over git's attribute."""

    def __init__(self, endings: Mapping[str, str], is_excluded: Callable[[str], bool]) -> None:
        self._endings = endings
        self._is_excluded = is_excluded
        self._attribute_files: dict[str, bytes] = {}
        self._known: WeakKeyDictionary[Tree, list[Entry]] = WeakKeyDictionary()

    def records(self, tree: Tree) -> Sequence[str]:
        """The tree's records, with those languages in them."""
        marked = self.marked(tree, tree.records)
        return [marked.get(record, record) for record in tree.records] if marked else tree.records

    def marked(self, tree: Tree, records: Sequence[str]) -> dict[str, str]:
        """Those of the records that get a language in the setting of `tree`, each with it."""
        landmarks = self._landmarks(tree)
        charts = {entry.path for entry in landmarks if entry.path.endswith(chosen.CHART_FILE)}
        has_attributes = self._mentions(tree, landmarks, _ATTRIBUTE)
        endings = tuple(self._endings)
        if not has_attributes:
            mapped = [each for each in records if each.lower().endswith(endings)] if endings else []
            records = [*mapped, *chosen.possible_templates(records, has_charts=bool(charts))]
        entries = [e for e in map(Entry.parse, records) if e.mode in (REGULAR, EXECUTABLE)]
        values = tree.attributes.of(_ATTRIBUTE, [e.path for e in entries]) if has_attributes else {}
        found = {}
        for entry in entries:
            language = self._language(entry.path, charts, values.get(entry.path, "set"))
            if language and chosen.is_unusual(entry.path, language):
                found[entry.record] = entry._replace(language=language).record
        return found

    def attribute(self, tree: Tree, name: str, paths: Sequence[str]) -> dict[str, str]:
        """Its value, `set` or `unset`, for those of the paths for which it is specified."""
        is_used = paths and self._mentions(tree, self._landmarks(tree), name)
        return tree.attributes.specified(name, paths) if is_used else {}

    def _language(self, path: str, charts: set[str], attribute: str) -> str | None:
        if chosen.is_template(path, charts):
            return TEXT
        for ending, language in self._endings.items():
            if path.lower().endswith(ending):
                return language
        return None if attribute == "set" else chosen.by_attribute(path, attribute)

    def _landmarks(self, tree: Tree) -> list[Entry]:
        """Excluded ones count on no side, since the work tree does not list them."""
        names = (FILE_NAME, chosen.CHART_FILE)
        if tree not in self._known:
            self._known[tree] = [
                entry
                for entry in [Entry.parse(each) for each in tree.records if each.endswith(names)]
                if entry.path.rpartition("/")[2] in names
                and entry.mode in (REGULAR, EXECUTABLE)
                and not self._is_excluded(entry.name)
            ]
        return self._known[tree]

    def _mentions(self, tree: Tree, landmarks: list[Entry], attribute: str) -> bool:
        """Asking git about every path is slow, so it is done only if a file has the word."""
        files = [entry for entry in landmarks if entry.path.endswith(FILE_NAME)]
        new = [entry for entry in files if entry.id not in self._attribute_files]
        for entry, blob in zip(new, tree.blobs(new), strict=True) if new else ():
            self._attribute_files[entry.id] = blob.data or b""
        return any(attribute.encode() in self._attribute_files[entry.id] for entry in files)
