"""From what a user typed to one symbol: in a commit, or where history last had it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.events import Origin
from pairofcleats.follow.arrivals import code_changes
from pairofcleats.follow.diffs import sight
from pairofcleats.follow.sighting import Sighting
from pairofcleats.follow.sources import Sources
from pairofcleats.git.commits import Commit, listing
from pairofcleats.git.trees import EXECUTABLE, REGULAR, Entry
from pairofcleats.model import Chunk, Outline

_MAX_NAMED = 20
# With more files than this, git searches them faster than they can be read here.
_FEW_FILES = 20


class Wanted(NamedTuple):
    """A line or some parameters choose among namesakes. A line needs no name."""

    path: str
    name: str
    line: int | None
    parameters: str | None

    @classmethod
    def parse(cls, written: str) -> "Wanted":
        line = parameters = None
        rest = written
        if match := re.fullmatch(r"(.+):([0-9]{1,9})", rest):
            rest, line = match[1], int(match[2])
        if match := re.fullmatch(r"((?:[^(]|\([^():]*\)/)*\w)\((.*)\)", rest):
            rest, parameters = match[1], match[2]
        path, _, name = rest.replace("::", ".").rpartition(":")
        if not name.strip() or "\0" in written or "\n" in written:
            raise InvalidRequest(f'"{written}" is not a symbol. Give NAME or FILE:NAME.')
        return cls(path.removeprefix("./"), name, line, parameters)

    @property
    def words(self) -> list[str]:
        """Those that the text of its file must hold, in whatever encoding that is."""
        return re.findall(r"\w+", self.name, re.ASCII)

    def is_in(self, entry: Entry) -> bool:
        return not self.path or f"/{entry.name}".endswith(f"/{self.path}")


class Ambiguous(InvalidRequest):
    def __init__(self, name: str, candidates: Sequence[Origin]) -> None:
        self.candidates = candidates
        self.problem = f'"{name}" fits {len(candidates):,} symbols. Give one of these:'
        named = ", ".join(map(spelled, candidates[:_MAX_NAMED]))
        super().__init__(f"{self.problem} {named}{', ...' * (len(candidates) > _MAX_NAMED)}")


def spelled(symbol: Origin) -> str:
    return f"{symbol.file}:{symbol.name}:{symbol.line}"


def at_tip(sources: Sources, wanted: Wanted) -> Sighting | None:
    files = [e for e in map(Entry.parse, sources.tip.records) if e.mode in (REGULAR, EXECUTABLE)]
    if wanted.line and not wanted.path:
        as_file = wanted._replace(path=wanted.name.removeprefix("./"), name="")
        wanted = as_file if any(map(as_file.is_in, files)) else wanted
    files = [entry for entry in files if wanted.is_in(entry)]
    files = sources.code_among([entry for entry in files if entry.name == wanted.path] or files)
    if len(files) > _FEW_FILES and wanted.words:
        search = sources.tip.search({entry.path: entry.id for entry in files})
        holders = search.holding([wanted.name.rpartition(".")[2]])
        files = [entry for entry in files if entry.path in holders]
    found = _candidates(sources, wanted, files)
    if not (found or wanted.name):
        raise NotFound(f"No symbol holds line {wanted.line} of {wanted.path}. Give FILE:NAME.")
    return _only(sources, wanted, found) if found else None


def last_seen(
    sources: Sources, wanted: Wanted, revisions: Sequence[str]
) -> tuple[Commit, Sighting] | None:
    """The newest commit whose first parent has the symbol and that does not, with that symbol."""
    words = f"-G{'|'.join(wanted.words)}" if wanted.words else "-G."
    # A merge repeats what its branch did, so it counts only if no other commit is found.
    for options in (["--no-merges"], ["--merges", "--diff-merges=first-parent", "--no-patch"]):
        with listing(
            sources.git,
            revisions,
            words,
            "--no-renames",
            "--no-textconv",
            *options,
            paths=_globs(wanted),
        ) as commits:
            for commit in (each for each in commits if each.parents):
                changes = code_changes(sources, commit.parents[0], commit.id)
                old = [c.before for c in changes if c.before and wanted.is_in(c.before)]
                new = [c.after for c in changes if c.after and wanted.is_in(c.after)]
                found = _candidates(sources, wanted, old)
                if found and not _candidates(sources, wanted._replace(line=None), new):
                    return commit, _only(sources, wanted, found)
    return None


def _globs(wanted: Wanted) -> list[str]:
    escaped = re.sub(r"[*?[\\]", r"\\\g<0>", wanted.path)
    return [f":(glob)**/{escaped}"] if wanted.path else []


def _only(sources: Sources, wanted: Wanted, found: list[tuple[Entry, Chunk]]) -> Sighting:
    if found[1:]:
        origins = [Sighting(entry, b"", Outline(), chunk).origin for entry, chunk in found]
        raise Ambiguous(wanted.name or wanted.path, origins)
    return sight(sources, *found[0])


def _candidates(sources: Sources, wanted: Wanted, files: list[Entry]) -> list[tuple[Entry, Chunk]]:
    """Those with that full name, or if there are none, those whose name ends so."""
    words = [word.encode() for word in wanted.words]
    files = [entry for entry in files if all(map(sources.text(entry).__contains__, words))]
    found = [
        (entry, chunk)
        for entry, outline in zip(files, sources.outlines(files), strict=True)
        for chunk in outline.chunks[1:]
        if chunk.symbol and (not wanted.name or f".{chunk.name}".endswith(f".{wanted.name}"))
    ]
    if wanted.parameters is not None:
        found = [each for each in found if _takes(each[1], wanted.parameters)]
    if line := wanted.line:
        found = [each for each in found if _holds(each[1], line)]
        return list({entry: (entry, chunk) for entry, chunk in found}.values())  # The innermost.
    return [each for each in found if each[1].name == wanted.name] or found


def _holds(chunk: Chunk, line: int) -> bool:
    above = chunk.symbol.comment_lines if chunk.symbol else 0
    return (chunk.range.start_line or 0) - above <= line <= (chunk.range.end_line or 0)


def _takes(chunk: Chunk, parameters: str) -> bool:
    """Whether it has as many parameters, and each has the words that were given for it."""
    own = re.escape((chunk.name or "").rpartition(".")[2])
    opening = re.search(rf"{own}[^(]*\(", chunk.signature or "")
    if opening is None:
        return False
    has, given = _split(opening.string[opening.end() :]), _split(parameters)
    return len(has) == len(given) and all(map(set.issubset, given, has))


def _split(parameters: str) -> list[set[str]]:
    """The words of each parameter, up to the bracket that closes the list."""
    found, depth = [set[str]()], 0
    for token in re.findall(r"\w+|[-=]>|\S", parameters):
        depth += (token in ("(", "[", "{", "<")) - (token in (")", "]", "}", ">"))
        if depth < 0:
            break
        if token == "," and not depth:
            found.append(set())
        else:
            found[-1].add(token)
    return [each for each in found if each]
