"""Compares `check` with griffe on real pairs of releases, and prints where they differ.

griffe's removed objects and broken parameters are matched to findings by file and symbol. It
reports an inherited or re-exported object under every name, so those count once, at their home.
"""

import json
import subprocess
import sys
import tempfile

from releases import peer, release_repo

import pairofcleats

PAIRS = [
    ("requests", "2.31.0", "2.32.3"),
    ("flask", "2.2.5", "3.0.0"),
    ("click", "8.1.7", "8.2.0"),
    ("rich", "12.6.0", "13.9.4"),
    ("httpx", "0.27.0", "0.28.1"),
    ("flask", "3.0.0", "3.0.1"),
    ("click", "8.1.6", "8.1.7"),
    ("rich", "13.9.3", "13.9.4"),
]

GRIFFE = """
import json, logging, sys, griffe
logging.disable()
package, *tags = sys.argv[1:]
load = lambda tag: griffe.load_git(package, ref=tag, allow_inspection=False, resolve_aliases=True)
old, new = map(load, tags)
found = set()
for breakage in griffe.find_breaking_changes(old, new):
    kind, target = breakage.kind.name, breakage.obj
    if kind == "OBJECT_REMOVED" or kind.startswith("PARAMETER") and "DEFAULT" not in kind:
        try:
            target = target.final_target if target.is_alias else target
        except griffe.AliasResolutionError:
            pass
        found.add((target.path, kind))
print(json.dumps(sorted(found)))
"""


def compare(package: str, old: str, new: str) -> None:
    repo, tags = release_repo(package, old, new), (f"v{old}", f"v{new}")
    python = peer("griffe", "2.4.1", "python")
    theirs = dict(
        json.loads(subprocess.check_output([python, "-c", GRIFFE, package, *tags], cwd=repo))
    )
    with tempfile.TemporaryDirectory() as cache:
        findings = pairofcleats.check_diff(*tags, repo=repo, cache_dir=cache).findings
    ours = [
        (f"{f.file.removesuffix('.py').removesuffix('/__init__').replace('/', '.')}.{f.symbol}", f)
        for f in findings
        if f.rule != "signature-changed" and f.level != "info"
    ]

    def same(one: str, other: str) -> bool:
        return f"{one}.".startswith(f"{other}.") or f"{other}.".startswith(f"{one}.")

    missed = [path for path in theirs if not any(same(path, name) for name, _ in ours)]
    further = [
        f for name, f in ours if f.level == "error" and not any(same(p, name) for p in theirs)
    ]
    errors = sum(finding.level == "error" for finding in findings)
    counts = " | ".join(map(str, (len(theirs), len(theirs) - len(missed), errors, len(further))))
    print(f"| {package} {old} to {new} | {counts} |", flush=True)
    for path in missed:
        print(f"    only griffe: {path} {theirs[path]}", file=sys.stderr)
    for finding in further:
        print(f"    only check: {finding.file}: {finding.message}", file=sys.stderr)


if __name__ == "__main__":
    print("| Releases | griffe's | Of those, found | Errors | Of those, not griffe's |")
    print("|---|---|---|---|---|")
    for pair in PAIRS:
        compare(*pair)
