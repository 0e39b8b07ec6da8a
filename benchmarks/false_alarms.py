"""Runs `check` where nothing should break, and prints every failure for a person to read.

    python benchmarks/false_alarms.py [--runs N] [--commits] CLONE...

For each clone it takes the newest N pairs of consecutive patch releases. With `--commits`, which
suits an application, it takes the newest N commits instead.
"""

import argparse
import re
import tempfile
from itertools import pairwise
from pathlib import Path

from releases import git

import pairofcleats

RELEASE = re.compile(r"(.*?)(\d+)\.(\d+)\.(\d+)")
SHOWN = 4


def patch_releases(clone):
    matches = filter(None, map(RELEASE.fullmatch, git(clone, "tag").decode().split()))
    ordered = sorted((m[1], *map(int, m.groups()[1:]), m[0]) for m in matches)
    pairs = [(old, new) for old, new in pairwise(ordered) if old[:3] == new[:3]]
    return [(old[-1], new[-1]) for old, new in sorted(pairs, key=lambda pair: pair[0][1:])]


def commits(clone):
    listed = git(clone, "rev-list", "--first-parent", "--max-count=1000", "HEAD").decode().split()
    return list(pairwise(each[:12] for each in reversed(listed)))


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("clones", nargs="+", type=Path)
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--commits", action="store_true")
    args = parser.parse_args()
    for clone in args.clones:
        pairs, failed = (commits if args.commits else patch_releases)(clone)[-args.runs :], 0
        with tempfile.TemporaryDirectory() as cache:
            for old, new in pairs:
                result = pairofcleats.check_diff(
                    f"git:{old}", f"git:{new}", repo=clone, cache_dir=cache
                )
                errors = [each for each in result.findings if each.level == "error"]
                failed += bool(errors)
                for each in errors[:SHOWN]:
                    print(f"  {old} {new} ({len(errors)}) {each.file}:{each.line}: {each.message}")
        print(f"{clone}: {failed} of {len(pairs)} runs failed", flush=True)


if __name__ == "__main__":
    main()
