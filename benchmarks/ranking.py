"""How well `search` finds a function from the first line of its docstring.

    python benchmarks/ranking.py [QUERIES]

Every docstring is removed from the indexed text. Exits with 1 unless the whole ranking beats both
the keyword score alone and the vectors alone on each project.
"""

import ast
import random
import sys
import tempfile
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from releases import release_repo

import pairofcleats
from pairofcleats.cache.location import open_project
from pairofcleats.embed.embedder import configured_embedder
from pairofcleats.embed.query import Query
from pairofcleats.sync import search
from pairofcleats.sync.candidates import Candidates
from pairofcleats.sync.keywords import Keywords
from pairofcleats.sync.local import open_store

PROJECTS = [("django", "5.1.1", "5.1.2", "5.2"), ("sqlalchemy", "2.0.0", "2.0.36")]
QUERIES = 1000


def without_docstrings(repo: Path, target: Path) -> list[tuple[str, str, int]]:
    """Copies the Python files. Returns each query with its function's file and line."""
    cases = []
    for path in sorted(repo.rglob("*.py")):
        name, lines = path.relative_to(repo).as_posix(), path.read_text("utf-8").split("\n")
        for node in ast.walk(ast.parse("\n".join(lines))):
            documented = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
            if isinstance(node, documented) and (doc := ast.get_docstring(node)):
                at = node.body[0]
                head = lines[at.lineno - 1][: at.col_offset]
                lines[at.lineno - 1 : at.end_lineno] = [f"{head}..."] + [""] * (
                    at.end_lineno - at.lineno
                )
                query = " ".join(doc.split("\n\n")[0].split())
                if isinstance(node, ast.FunctionDef) and len(query.split()) >= 4:
                    cases.append((query, name, node.lineno))
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_text("\n".join(lines), "utf-8")
    return random.Random(0).sample(cases, QUERIES)


def reciprocal_rank(places: Iterable[tuple[str, int, int]], file: str, line: int) -> float:
    """`places` are the results, each as its file and its first and last line."""
    for rank, (path, start, end) in enumerate(islice(places, 10), 1):
        if path == file and line - 5 <= start <= line <= end:
            return 1 / rank
    return 0


def mean_reciprocal_ranks(repo: Path, count: int) -> list[float]:
    embedder, totals = configured_embedder(), [0.0] * 3
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as cache:
        cases = without_docstrings(repo, Path(folder))[:count]
        pairofcleats.sync_store(repo=folder, cache_dir=cache)
        with (
            open_store(open_project(folder, cache), create=False) as store,
            store.database.reading() as connection,
        ):
            scope = search.Scope(connection, store.repo, 1)
            live = Candidates(connection, store.repo, 1)
            for text, file, line in cases:
                query = Query(text, embedder)
                halves = (
                    live.with_text_ids(Keywords(connection, store.repo).ranked(text)),
                    live.with_hashes(search.vector_ranking(scope, query, 10)),
                )
                rankings = [((c.path, c.start_line, c.end_line) for c in half) for half in halves]
                whole = (
                    (h.file, h.start_line, h.end_line) for h in search.search(scope, query, 10)
                )
                for at, places in enumerate((*rankings, whole)):
                    totals[at] += reciprocal_rank(places, file, line)
    return [total / len(cases) for total in totals]


if __name__ == "__main__":
    print("| Project | Keywords | Vectors | Whole ranking |\n|---|---|---|---|")
    beaten = False
    for project in PROJECTS:
        scores = mean_reciprocal_ranks(release_repo(*project), int((sys.argv[1:] or [QUERIES])[0]))
        beaten |= scores[2] <= max(scores[:2])
        print(f"| {project[0]} {project[-1]} | {' | '.join(f'{score:.3f}' for score in scores)} |")
    sys.exit(beaten)
