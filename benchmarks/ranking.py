"""How well `search` finds a function from the first line of its docstring.

Every docstring is removed from the indexed text. Exits with 1 unless the fused ranking beats both
of its halves on each project.
"""

import ast
import random
import sys
import tempfile
from pathlib import Path

from releases import release_repo

import pairofcleats
from pairofcleats.cache.location import open_project
from pairofcleats.embed.embedder import configured_embedder
from pairofcleats.embed.packed import pack
from pairofcleats.sync import search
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


def mean_reciprocal_ranks(repo: Path) -> list[float]:
    embedder, totals = configured_embedder(), [0.0] * 3
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as cache:
        cases = without_docstrings(repo, Path(folder))
        pairofcleats.sync_store(repo=folder, cache_dir=cache)
        with (
            open_store(open_project(folder, cache), create=False) as store,
            store.database.reading() as connection,
        ):
            scope = search.Scope(connection, store.repo, 1)
            for query, file, line in cases:
                [packed] = pack(next(embedder.embed([query])))
                halves = (
                    search.keyword_ranking(scope, query, 100),
                    search.vector_ranking(scope, packed, embedder.model, 100),
                )
                for at, ranking in enumerate((*halves, search.fuse(*halves))):
                    hits = enumerate(search.hits(scope, query, ranking, 10), 1)
                    right = (
                        rank
                        for rank, hit in hits
                        if hit.file == file and line - 5 <= hit.start_line <= line <= hit.end_line
                    )
                    totals[at] += 1 / next(right, float("inf"))
    return [total / QUERIES for total in totals]


if __name__ == "__main__":
    print("| Project | Keywords | Vectors | Fused |\n|---|---|---|---|")
    beaten = False
    for project in PROJECTS:
        scores = mean_reciprocal_ranks(release_repo(*project))
        beaten |= scores[2] <= max(scores[:2])
        print(f"| {project[0]} {project[-1]} | {' | '.join(f'{score:.3f}' for score in scores)} |")
    sys.exit(beaten)
