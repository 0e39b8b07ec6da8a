"""Counts how much of the source in some folders the grammars can read.

    python benchmarks/readable.py [--list] FOLDER...

For each language it prints the files, those that have an unreadable stretch, and the share of
definitions that hold no part of one. A stretch counts against the innermost definitions that it
touches. Definitions that it keeps from being found are unknown, so the share of lines outside
stretches is given too. `--list` also names each file that has a stretch.
"""

import argparse
from collections import Counter, defaultdict
from pathlib import Path

from pairofcleats.extract.outline import extract
from pairofcleats.languages import catalog


def spoiled(outline):
    """How many definitions a stretch touches, leaving out those where a member holds all of it."""
    spans = [(each.range.start_line, each.range.end_line) for each in outline.chunks[1:]]
    found = set()
    for stretch in outline.unreadable:
        first, last = stretch.start_line, stretch.end_line
        touched = [at for at, (a, b) in enumerate(spans) if a <= last and first <= b]
        around = [at for at in touched if spans[at][0] <= first and last <= spans[at][1]]
        around.sort(key=lambda at: spans[at][1] - spans[at][0])
        found |= set(touched).difference(around[1:])
    return len(found)


def count(data, outline):
    return Counter(
        files=1,
        faulty=int(outline.parse_error is not None),
        definitions=len(outline.chunks[1:]),
        spoiled=spoiled(outline),
        lines=data.count(b"\n"),
        unread=sum(each.end_line - each.start_line + 1 for each in outline.unreadable),
    )


def share(counts, lost, of):
    return f"{1 - counts[lost] / counts[of]:.2%}" if counts[of] else "none"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--list", action="store_true")
    options = parser.parse_args()
    totals = defaultdict(Counter)
    for folder in options.folders:
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")
        for path in sorted(folder.rglob("*")):
            language = catalog.language_of(path.as_posix())
            if catalog.is_code(language) and path.is_file():
                data = path.read_bytes()
                outline = extract(data, language, False, sketched=False)
                totals[language].update(count(data, outline))
                if options.list and outline.parse_error:
                    print(f"{path}: {outline.parse_error}")
    print("| Language | Files | With a stretch | Definitions read | Lines read |")
    print("|---|---|---|---|---|")
    for language, counts in sorted(totals.items()):
        shares = share(counts, "spoiled", "definitions"), share(counts, "unread", "lines")
        print(
            "|", " | ".join(map(str, (language, counts["files"], counts["faulty"], *shares))), "|"
        )


if __name__ == "__main__":
    main()
