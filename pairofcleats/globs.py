"""Path patterns, for every filter and setting that takes them."""

import fnmatch
import re
from collections.abc import Callable, Iterable


def path_matcher(patterns: Iterable[str], exact: Iterable[str] = ()) -> Callable[[str], bool]:
    """Match as git's pathspecs do: a file, a folder and all in it, or a glob whose `*` spans `/`.

    A leading `**/` also matches at the top level. Those in `exact` are never globs.
    """
    loose, strict = ({p.removeprefix("./").rstrip("/") for p in each} for each in (patterns, exact))
    literals = loose | strict
    if not literals:
        return lambda path: False
    if literals & {"", "."}:
        return lambda path: True
    folders = tuple(f"{literal}/" for literal in literals)
    globs = {literal for literal in loose if any(char in literal for char in "*?[")}
    globs |= {glob.removeprefix("**/").replace("/**/", "/") for glob in globs}
    regex = "|".join(fnmatch.translate(glob + tail) for glob in globs for tail in ("", "/*"))
    matches_glob = re.compile(regex or "(?!)").match
    return lambda path: path in literals or path.startswith(folders) or bool(matches_glob(path))
