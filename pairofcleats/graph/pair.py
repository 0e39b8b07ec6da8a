"""The graphs of two versions, which share the files that did not change."""

from pairofcleats.graph.codebase import two_versions
from pairofcleats.graph.names import Names
from pairofcleats.versions.version import Version


def graphs_of(before: Version, after: Version) -> tuple[Names, Names]:
    reader, files = after.searchable() if after.searchable else (after.reader("code"), None)
    old, new = two_versions(before.reader("code"), reader, files)
    return Names(old), Names(new)
