"""Holds `diff --ignore-cosmetic` to real parsers, on edits that look like layout.

    python benchmarks/layout_edits.py [--edits N] [--seed N] [--only LANGUAGE] FOLDER...

It takes source files from the folders, and makes one seeded edit in a copy of each. An edit is
`hidden` if the language's own parser accepts it with another tree, and the diff calls it cosmetic.
It is `noisy` if the tree is the same and the diff does not. Exits with 1 if any is hidden.

It needs `node` with the package `typescript`, `go`, `java`, `ruby`, `php` with `ast`, and bash 5.2.
"""

import argparse
import difflib
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from releases import git

import pairofcleats

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))
from tests.support.layout import layout_edit  # noqa: E402

# Each reads paths, and prints a line for each: a digest of its tree, or `!` if it does not parse.
PARSERS = {
    "python": (".py", [sys.executable, "-W", "ignore", HERE / "parsers/tree.py"]),
    "typescript": (".ts .tsx .js", ["node", HERE / "parsers/tree.cjs"]),
    "go": (".go", ["go", "run", HERE / "parsers/tree.go"]),
    "java": (".java", ["java", HERE / "parsers/Tree.java"]),
    "ruby": (".rb", ["ruby", "-W0", HERE / "parsers/tree.rb"]),
    "php": (".php", ["php", HERE / "parsers/tree.php"]),
    "bash": (".sh", ["bash", HERE / "parsers/tree.sh"]),
}
MAX_BYTES = 8000


def trees(command, paths):
    listed = "".join(f"{path}\n" for path in paths)
    found = subprocess.check_output(command, input=listed, text=True).splitlines()
    return dict(zip(paths, found, strict=True))


def visible(repo, before, after):
    """The names of the files in which the diff sees more than comments and layout."""
    for files in (before, after):
        for name, text in files.items():
            (repo / name).write_bytes(text)
        git(repo, "add", "--all")
        git(repo, "commit", "--quiet", "--allow-empty", "--message", "edits")
    diff = pairofcleats.diff(
        "HEAD~", "HEAD", repo=repo, cache_dir=repo.with_name("cache"), ignore_cosmetic=True
    )
    return {event.file for event in diff.events()}


def measure(language, folders, count, rng, scratch, show):
    endings, command = PARSERS[language]
    paths = sorted(p for f in folders for e in endings.split() for p in f.rglob(f"*{e}"))
    paths = [p for p in paths if p.is_file() and 100 < p.stat().st_size < MAX_BYTES]
    original = {path: tree for path, tree in trees(command, paths).items() if tree != "!"}
    if not original:
        sys.exit(f"The folders hold no file in {language}.")
    chosen = rng.choices(sorted(original), k=count)
    origins = {f"{at}{path.suffix}": path for at, path in enumerate(chosen)}
    before = {name: path.read_bytes() for name, path in origins.items()}
    after = {name: layout_edit(rng, text) for name, text in before.items()}
    repo = scratch / language
    git(scratch, "init", "--quiet", language)
    seen = visible(repo, before, after)
    tally = Counter()
    for path, tree in trees(command, [repo / name for name in after]).items():
        is_same, is_seen = tree == original[origins[path.name]], path.name in seen
        outcomes = {(0, 0): "hidden", (0, 1): "seen", (1, 0): "cosmetic", (1, 1): "noisy"}
        outcome = "rejected" if tree == "!" else outcomes[is_same, is_seen]
        tally[outcome] += 1
        if outcome in show:
            sides = (
                side[path.name].decode(errors="replace").split("\n") for side in (before, after)
            )
            lines = list(difflib.unified_diff(*sides, n=0, lineterm=""))[3:]
            print(outcome, origins[path.name].name, *lines[:8], sep="\n  ")
    return tally


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--edits", type=int, default=3000, help="for each language")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", action="append", choices=PARSERS)
    parser.add_argument("--show", action="append", default=["hidden"], choices=["noisy"])
    args, hidden = parser.parse_args(), 0
    columns = ("rejected", "cosmetic", "noisy", "seen", "hidden")
    print("language", *columns, sep="\t")
    for language in args.only or PARSERS:
        with tempfile.TemporaryDirectory() as scratch:
            rng = random.Random(args.seed)
            tally = measure(language, args.folders, args.edits, rng, Path(scratch), args.show)
        print(language, *(tally[each] for each in columns), sep="\t", flush=True)
        hidden += tally["hidden"]
    return int(hidden > 0)


if __name__ == "__main__":
    sys.exit(main())
