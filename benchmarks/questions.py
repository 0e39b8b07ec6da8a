"""How often `search` finds the code that answers a plain question.

    python benchmarks/questions.py [--tuning] FOLDER

FOLDER holds a clone of each repository in `questions.toml`, under its name there. Exits with 1
unless the answer is among the first five results for 80% of the held-out questions.
"""

import argparse
import sys
import tempfile
import tomllib
from pathlib import Path

import pairofcleats

AIM = 0.8
SHOWN = 10


def ranks(clone: Path, project: dict, half: str) -> list[float]:
    """Of each question's first right answer. One that is not shown has an infinite rank."""
    found = []
    with tempfile.TemporaryDirectory() as cache:
        pairofcleats.sync_store(project["commit"], repo=clone, cache_dir=cache)
        for question, answers in project[half].items():
            hits = pairofcleats.search_code(
                question, limit=SHOWN, sync=False, repo=clone, cache_dir=cache
            )
            wanted = tuple(f"{project['folder']}{answer}." for answer in answers)
            right = (n for n, h in enumerate(hits, 1) if f"{h.file}:{h.name}.".startswith(wanted))
            found.append(next(right, float("inf")))
    return found


def print_row(name: str, found: list[float]) -> None:
    within = (sum(rank <= most for rank in found) for most in (1, 5, SHOWN))
    print(f"| {name} | {len(found)} | {' | '.join(map(str, within))} |", flush=True)


def main() -> bool:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tuning", action="store_true")
    args = parser.parse_args()
    projects = tomllib.loads(Path(__file__).with_name("questions.toml").read_text("utf-8"))
    print("| Repository | Questions | First | Top five | Top ten |\n|---|---|---|---|---|")
    every = []
    for name, project in projects.items():
        found = ranks(args.folder / name, project, "tuning" if args.tuning else "held_out")
        print_row(name, found)
        every += found
    print_row("All", every)
    return sum(rank <= 5 for rank in every) < AIM * len(every)


if __name__ == "__main__":
    sys.exit(main())
