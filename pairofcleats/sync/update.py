"""Makes a new version in one transaction: rows that are gone are closed, and new ones opened."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import sqlalchemy as sa

from pairofcleats.build.shards import row_id
from pairofcleats.compare.engine import compare
from pairofcleats.compare.files import FilePair, pair_files
from pairofcleats.compare.options import UNLIMITED
from pairofcleats.compare.trail import Location, Trail
from pairofcleats.errors import Warn
from pairofcleats.model import IndexReader, Outline
from pairofcleats.sync import schema
from pairofcleats.sync.database import batches, insert_rows
from pairofcleats.sync.parsed import Parsed
from pairofcleats.sync.readers import HeldReader, StoreReader, stored_mode
from pairofcleats.sync.rows import Row, chunk_rows, edge_rows, package_rows
from pairofcleats.sync.schema import OPEN, chunks
from pairofcleats.versions.parsing import decode_outline
from pairofcleats.versions.upgrade import OtherExtractor, Rereader

# Those before it are the same in every versioned table, and end with `path`.
_FIRST_OWN_COLUMN = 6


class Update:
    """`pairs` are the files that differ from the version before, with no renames among them.

    With `afresh`, equal rows are closed and opened too.
    """

    def __init__(
        self,
        connection: sa.Connection,
        repo: int,
        version: int,
        pairs: Sequence[FilePair],
        parsed: Mapping[str, Parsed],
        *,
        afresh: bool,
    ) -> None:
        self.opened: Counter[str] = Counter()
        self.closed: Counter[str] = Counter()
        self._connection = connection
        self._repo = repo
        self._version = version
        self._parsed = parsed
        self._afresh = afresh
        self._paths = [pair.path for pair in pairs]
        reader = StoreReader(connection, repo, version - 1, last_good=True)
        earlier = [pair.before for pair in pairs if pair.before]
        self._old_paths = {file.path for file in earlier}
        self._old = dict(zip(earlier, reader.encoded([f.path for f in earlier]), strict=True))

    def run(self, warn: Warn, *, is_upgrade: bool, rereader: Rereader | None) -> None:
        """`is_upgrade` says that another extractor may have made the version before."""
        kept = self._last_good(warn)
        paths = [path for path in self._paths if path not in kept]
        old: IndexReader = HeldReader({f: o for f, o in self._old.items() if f.path not in kept})
        if is_upgrade:
            old = OtherExtractor(old, "earlier", rereader)
        lineages = self._lineages(old, paths, kept)
        for some in batches(self._paths, 500):
            present = [self._parsed[path] for path in some if path in self._parsed]
            self._replace(schema.files, some, {p.file.path: [_file_row(p, kept)] for p in present})
            self._replace_contents([path for path in some if path not in kept], lineages)

    def _replace_contents(self, paths: Sequence[str], lineages: Mapping[Location, int]) -> None:
        """The rows that come from the outlines of these files."""
        of_chunks: dict[str, list[Row]] = {}
        of_edges, of_packages = {}, {}
        for path in paths:
            if (parsed := self._parsed.get(path)) is None:
                continue
            outline = decode_outline(parsed.outline)
            of_chunks[path] = []
            for row in chunk_rows(outline, parsed.text_hashes):
                name = row[1]
                lineage = lineages.get((path, name)) or row_id(f"{self._version} {path} {name}")
                of_chunks[path].append((*row, lineage))
            of_edges[path] = sorted(edge_rows(outline), key=str)
            of_packages[path] = package_rows(outline)
        self._replace(chunks, paths, of_chunks)
        self._replace(schema.edges, paths, of_edges)
        self._replace(schema.packages, paths, of_packages)

    def _last_good(self, warn: Warn) -> dict[str, bytes]:
        """The earlier outline of each file that has stopped parsing."""
        kept = {}
        for file, earlier in self._old.items():
            now = self._parsed.get(file.path)
            if (
                now
                and (problem := _problem(decode_outline(now.outline)))
                and not _problem(decode_outline(earlier))
            ):
                warn(f"{file.path} does not parse ({problem}), so it keeps its last good rows.")
                kept[file.path] = earlier
        return kept

    def _lineages(
        self, old: IndexReader, paths: list[str], kept: Mapping[str, bytes]
    ) -> dict[Location, int]:
        """The lineage that each symbol inherits, by its new place."""
        if not old.files(frozenset()):
            return {}
        new = HeldReader(
            {p.file: p.outline for path, p in self._parsed.items() if path not in kept}
        )
        pairs = pair_files(old.files(frozenset()), new.files(frozenset()), detect_renames=True)
        pairs = [pair for pair in pairs if pair.status != "unchanged"]
        trail = Trail(compare("", pairs, old, new, UNLIMITED))
        rows = [
            (r.path, r.name, r.lineage)
            for some in batches(paths)
            for r in self._open_rows(chunks, some)
        ]
        # A namesake that stayed, such as another overload, keeps the lineage where it is.
        stayed = {(path, name): lineage for path, name, lineage in rows}
        went = {
            to: lineage for path, name, lineage in rows if (to := trail.destination(path, name))
        }
        return went | stayed

    def _open_rows(self, table: sa.Table, paths: Sequence[str]) -> Iterable[sa.Row[Row]]:
        mine = (table.c.repo == self._repo) & (table.c.valid_to == OPEN)
        wanted = self._old_paths.intersection(paths)
        if not wanted:
            return []
        rows = self._connection.execute(
            sa.select(table).where(mine, table.c.file_key.in_(map(row_id, wanted)))
        )
        return [row for row in rows if row.path in wanted]

    def _replace(
        self, table: sa.Table, paths: Sequence[str], rows: Mapping[str, Sequence[Row]]
    ) -> None:
        wanted = Counter(chain.from_iterable(((path, row) for row in rows[path]) for path in rows))
        stale = []
        for row in self._open_rows(table, paths):
            key = row.path, tuple(row[_FIRST_OWN_COLUMN:])
            if wanted[key] and not self._afresh:
                wanted[key] -= 1
            else:
                stale.append(row.id)
        for ids in batches(stale):
            self._connection.execute(
                table.update().where(table.c.id.in_(ids)).values(valid_to=self._version)
            )
        keys = {path: (self._repo, self._version, OPEN, row_id(path), path) for path in rows}
        insert_rows(self._connection, table, (keys[path] + row for path, row in wanted.elements()))
        self.closed[table.name] += len(stale)
        self.opened[table.name] += wanted.total()


def _file_row(parsed: Parsed, kept: Mapping[str, bytes]) -> Row:
    file = parsed.file
    mode = stored_mode(parsed.git_mode, file.language)
    return mode, file.blob_id, file.hash, file.size, parsed.outline, kept.get(file.path)


def _problem(outline: Outline) -> str | None:
    return outline.parse_error or (outline.manifest.error if outline.manifest else None)
