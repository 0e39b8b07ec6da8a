"""Release 0.4.0 hashed an uncommitted file as it was on disk, and not as git would store it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from msgspec import structs

from pairofcleats.git.attributes import Attributes
from pairofcleats.model import SOURCE_MODES, Outline
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.workspace import Workspace


def without_doubtful_hashes(
    workspace: Workspace, paths: Sequence[str], outlines: Iterator[Outline]
) -> Iterator[Outline]:
    """That release's outlines of the files, less the hashes of text that git converts."""
    sound = _left_alone(workspace, paths)
    for path, outline in zip(paths, outlines, strict=True):
        chunks = [
            structs.replace(chunk, span_hash=None)
            if path in sound and chunk.name not in sound[path]
            else chunk
            for chunk in outline.chunks
        ]
        yield structs.replace(outline, chunks=chunks)


def _left_alone(workspace: Workspace, paths: Sequence[str]) -> dict[str, set[str | None]]:
    """For each file that git converts, the names of the chunks that this does not alter now."""
    attributes = Attributes(workspace.repository)
    idents, encoded = (attributes.of(name, paths) for name in ("ident", "working-tree-encoding"))
    found: dict[str, set[str | None]] = {path: set() for path in idents | encoded}
    texts = workspace.open(Ref("worktree"), SOURCE_MODES).texts if found else None
    for mode in SOURCE_MODES:
        for path, outline, text in texts(mode, list(found)) if texts else ():
            lines = [
                number
                for number, line in enumerate(text.split("\n"), 1)
                if (path in idents and "$Id" in line) or (path in encoded and not line.isascii())
            ]
            altered = {
                chunk.name
                for chunk in outline.chunks
                if bisect_left(lines, chunk.range.start_line or 0)
                < bisect_right(lines, chunk.range.end_line or 0)
            }
            found[path] = {chunk.name for chunk in outline.chunks} - altered
    return found
