"""Why a revision does not exist, where the cause is a slip, a path or a short history."""

import os
import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pairofcleats.git.repository import Repository

_USUAL_BRANCHES = ("main", "master", "trunk")
_CLOSE = 0.74


def for_missing_revision(git: "Repository", revision: str) -> str | None:
    """None if nothing in the repository explains it."""
    name = re.split(r"[~^:]|@\{", revision)[0]
    if not name:
        return "Check the spelling. `git help revisions` lists the forms."
    if name != revision and git.find_commit(name):
        return _for_suffix(git, name, revision.removeprefix(name))
    names = git.revision_names()
    if name == "HEAD" or (not names and not git.find_commit("HEAD")):
        return "Nothing has been committed there yet."
    if re.fullmatch(r"[0-9a-f]{4,64}", name):
        objects = (git.attempt("rev-parse", f"--disambiguate={name}") or "").split()
        if objects:
            return "Give more digits." if objects[1:] else "That is the id of a file or a folder."
    if re.fullmatch(r"diff_[0-9a-f]+", name):
        return f"For a stored diff, use `pairofcleats index diff show {name}`."
    files = _files_and_folders(git)
    if name in files or any(each.endswith(f"/{name}") for each in files):
        return f"If it is a path, put it after `--`, as in `-- {name}`."
    if meant := _meant(name, names):
        return f'Did you mean "{meant}{revision.removeprefix(name)}"?'
    if close := _alike(name, files):
        return f'Nor is there such a file. Did you mean the path "{close}"?'
    endings = {os.path.splitext(each)[1] for each in files}
    ending = os.path.splitext(name)[1]
    if (
        name.startswith((".", "/"))
        or name.endswith("/")
        or (ending[1:2].isalpha() and ending in endings)
    ):
        return "Nor is there such a file. Put the path of one that is gone after `--`."
    return None


def _for_suffix(git: "Repository", name: str, suffix: str) -> str:
    if re.fullmatch(r"([~^]\d*)+", suffix):
        return git.or_deepen(f'"{name}" has no such ancestor.')
    if suffix.startswith(":"):
        return f"To compare one file, write `{name} -- {suffix[1:]}`."
    if re.fullmatch(r"@\{(u|upstream|push)\}", suffix, re.IGNORECASE):
        return f'"{name}" has no upstream branch.'
    return f'"{name}" exists, so check what follows it. `git help revisions` lists the forms.'


def _meant(name: str, names: list[str]) -> str | None:
    for each in ("HEAD", *names):
        if name.lower() in (each.lower(), each.removeprefix("v"), each.partition("/")[2]):
            return each
    if name in _USUAL_BRANCHES and (usual := [n for n in _USUAL_BRANCHES if n in names]):
        return usual[0]
    # A remote's branch may just not be fetched, though there is a local one of that name.
    return _alike(name, (each for each in ("HEAD", *names) if not name.endswith(f"/{each}")))


def _alike(name: str, others: Iterable[str]) -> str | None:
    """A name that differs in its numbers is another release, and no slip of the finger."""
    digits = re.findall(r"\d", name)
    candidates = [each for each in others if re.findall(r"\d", each) == digits]
    return next(iter(get_close_matches(name, candidates, 1, _CLOSE)), None)


def _files_and_folders(git: "Repository") -> list[str]:
    listed = git.attempt("ls-tree", "-r", "-t", "-z", "--name-only", "HEAD") or ""
    return listed.split("\0")[:-1]
