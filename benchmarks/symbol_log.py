"""Holds `log` to the diff of whole commits, and times it against `git log -L`.

python benchmarks/symbol_log.py [--only exactness|speed] [--range A..HEAD] REPOSITORY...
"""

import argparse
import compileall
import random
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

from measure import HERE, PRODUCT
from releases import WORK, git

import pairofcleats
from pairofcleats import ChunkEvent, FileEvent
from pairofcleats.extract.outline import extract
from pairofcleats.languages import catalog

FUNCTIONS = 30
ROUNDS = 3
COSMETIC = {"doc", "format"}


class Function(NamedTuple):
    file: str
    name: str
    signature: str
    first: int = 0
    last: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.name}:{self.first}"


def sample(repo: Path, seed: int) -> list[Function]:
    """Every function and method of HEAD is as likely as any other."""
    found = []
    for path in git(repo, "ls-tree", "-rz", "--name-only", "HEAD").decode().split("\0")[:-1]:
        if catalog.is_code(language := catalog.language_of(path)):
            found += [
                Function(path, c.name, c.signature, c.range.start_line, c.range.end_line)
                for c in extract((repo / path).read_bytes(), language, False).chunks
                if c.kind in ("FunctionDeclaration", "MethodDeclaration")
            ]
    return random.Random(seed).sample(found, FUNCTIONS)


class BruteForce:
    """Follows a function by the events of whole commits, with nothing of `log`'s own."""

    def __init__(self, repo: Path, span: str) -> None:
        self.repo = repo
        lines = git(repo, "rev-list", "--parents", "--topo-order", span).decode().splitlines()
        self.commits = [line.split() for line in lines]
        self.events = cache(self._events)
        self.touching = cache(self._touching)

    def _events(self, parent: str, commit: str) -> list:
        store = WORK / f"log-{self.repo.name}"
        diff = pairofcleats.diff(parent, commit, modes="code", repo=self.repo, cache_dir=store)
        return list(diff.events(kinds="file,chunk"))

    def _touching(self, path: str) -> set[tuple[str, str]]:
        """A commit that leaves a file as it is has no event in it."""
        edges = [(parent, commit) for commit, *parents in self.commits for parent in parents]
        ids = sorted({id for edge in edges for id in edge})
        feed = "".join(f"{id}:{path}\n" for id in ids).encode()
        words = ["git", "-C", self.repo, "cat-file", "--batch-check=%(objectname)"]
        answers = subprocess.check_output(words, input=feed).splitlines()
        blobs = {id: line.split()[-1] for id, line in zip(ids, answers, strict=True)}
        return {edge for edge in edges if blobs[edge[0]] != blobs[edge[1]]}

    def history(self, function: Function) -> dict[str, tuple]:
        found, waiting = {}, {self.commits[0][0]: function}
        for commit, *parents in self.commits:
            if (now := waiting.pop(commit, None)) is None:
                continue
            steps = {parent: self._step(now, parent, commit) for parent in parents}
            same = {parent: step for parent, step in steps.items() if step[1] is None}
            if not same:
                ranked = sorted(steps.values(), key=lambda step: step[0] is None)
                found[commit] = ranked[0][1] if ranked else ("added", set(), [])
            for parent, (was, _) in (same or steps).items():
                if was:
                    waiting.setdefault(parent, was)
        return found

    def _step(self, now: Function, parent: str, commit: str) -> tuple:
        if (parent, commit) not in self.touching(now.file):
            return now, None
        events = self.events(parent, commit)
        chunks = [e for e in events if isinstance(e, ChunkEvent)]
        here = [e for e in chunks if e.file == now.file]
        inner = [e for e in here if (e.after or e.before).name.startswith(f"{now.name}.")]
        members = {"members" for e in inner if not (e.changes and set(e.changes) <= COSMETIC)}
        members = members or {change for e in inner for change in e.changes}
        for e in here:
            if e.after and (e.after.name, e.after.signature) == now[1:3]:
                if e.before is None:
                    return None, ("added", set(), [each.name for each in e.extracted_from])
                was = Function(e.before_file or e.file, e.before.name, e.before.signature)
                changes = {*e.changes, *members} - {"relations"}
                return was, ("modified" if changes else "moved", changes, was[:2])
        was = self._with_its_parent(now, events, chunks)
        return was, ("modified", members, was[:2]) if members else None

    def _with_its_parent(self, now: Function, events: list, chunks: list) -> Function:
        outer = [
            e
            for e in chunks
            if e.before and e.after and e.file == now.file
            if now.name.startswith(f"{e.after.name}.")
        ]
        if e := max(outer, key=lambda e: len(e.after.name), default=None):
            old, new = (side.name.rpartition(".")[2] for side in (e.before, e.after))
            tail, signature = now.name.removeprefix(e.after.name), now.signature
            if tail == f".{new}":  # A constructor
                tail, signature = f".{old}", signature.replace(new, old, 1)
            return Function(e.before_file or e.file, e.before.name + tail, signature)
        files = (e for e in events if isinstance(e, FileEvent) and e.file == now.file)
        return now._replace(file=next((e.before_file for e in files), None) or now.file)


def logged(repo: Path, function: Function, span: str, store: str) -> dict[str, tuple]:
    return {
        e.commit: (
            e.kind,
            set(e.changes),
            (e.before.file, e.before.name) if e.before else [x.name for x in e.extracted_from],
        )
        for e in pairofcleats.symbol_log(str(function), span, repo=repo, cache_dir=store)
    }


def exactness(repo: Path, functions: list[Function], span: str) -> str:
    brute, agreed, entries = BruteForce(repo, span), 0, 0
    with tempfile.TemporaryDirectory() as store:
        for function in functions:
            ours, theirs = logged(repo, function, span, store), brute.history(function)
            agreed, entries = agreed + (ours == theirs), entries + len(theirs)
            for commit in ours.keys() | theirs.keys():
                if ours.get(commit) != theirs.get(commit):
                    print(f"  {function} {commit[:10]}: {ours.get(commit)}, {theirs.get(commit)}")
    diffs = brute.events.cache_info().currsize
    return f"{agreed} of {len(functions)} agree, with {entries} entries from {diffs} diffs"


def timed(*words: object) -> tuple[float, float]:
    """Wall time, and the CPU time of the command and its children."""
    start, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(list(map(str, words)), stdout=subprocess.DEVNULL, check=True)
    cpu = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used
    return time.perf_counter() - start, cpu


def speed(repo: Path, functions: list[Function], rounds: int) -> str:
    """Means over the functions of each one's median."""
    medians = []
    with tempfile.TemporaryDirectory() as scratch:
        store = Path(scratch, "cache")
        for each in functions:
            ours = (PRODUCT, "log", each, "--repo", repo, "--cache-dir", store)
            theirs = ("git", "-C", repo, "log", f"-L{each.first},{each.last}:{each.file}")
            runs = []
            for _ in range(rounds):
                shutil.rmtree(store, ignore_errors=True)
                runs.append((*timed(*theirs), *timed(*ours), *timed(*ours)))
            medians.append(list(map(statistics.median, zip(*runs, strict=True))))
    wall, cpu, cold, cold_cpu, warm, warm_cpu = map(statistics.mean, zip(*medians, strict=True))
    within = sum(each[2] <= 5 * each[0] for each in medians)
    return (
        f"git {wall:.3f} s; empty cache {cold:.3f} s, ratio {cold / wall:.1f} "
        f"(CPU {cold_cpu / cpu:.1f}), {within} of {len(functions)} within 5; "
        f"warm {warm:.3f} s, ratio {warm / wall:.1f} (CPU {warm_cpu / cpu:.1f})"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("repositories", nargs="+", type=Path)
    parser.add_argument("--only", choices=["exactness", "speed"])
    parser.add_argument("--range", default="HEAD", help="for exactness, as in HEAD~300..HEAD")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    asked = parser.parse_args()
    compileall.compile_dir(HERE.parent / "pairofcleats", quiet=1)  # As an installed copy is.
    for repo in map(Path.resolve, asked.repositories):
        functions = sample(repo, asked.seed)
        if asked.only != "speed":
            print(f"{repo.name}: {exactness(repo, functions, asked.range)}", flush=True)
        if asked.only != "exactness":
            print(f"{repo.name}: {speed(repo, functions, asked.rounds)}", flush=True)


if __name__ == "__main__":
    main()
