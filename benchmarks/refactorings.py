"""refactorings.py TABLE FOLDER [-v]: scores `diff` against labelled refactorings in Java commits.

TABLE has the tab-separated columns owner/repo, commit, kind, old and new. A class is written
`package.Class`, and a method `package.Class#name/arity`. FOLDER has a clone of each repository at
`owner+name/repo`. With -v, each miss and each claim that the table lacks is listed.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from measure import PRODUCT

MATCHES = ("Rename Method", "Move Method", "Rename Class", "Move Class")
KINDS = (*MATCHES, "Extract Method", "Inline Method")
SAME_AS = {"Pull Up Method": "Move Method", "Push Down Method": "Move Method"}
TYPES = ("ClassDeclaration", "InterfaceDeclaration", "EnumDeclaration")

Claim = tuple[str, str, str]


@cache
def package(repo: Path, revision: str, path: str) -> str:
    text = subprocess.check_output(["git", "-C", repo, "show", f"{revision}:{path}"])
    found = re.search(rb"(?m)^\s*package\s+([\w.]+)\s*;", text)
    return f"{found[1].decode()}." if found else ""


def last(name: str) -> str:
    return name.rpartition(".")[2]


def owner(name: str) -> str:
    return name.rpartition(".")[0]


def method(state: dict) -> str:
    """As `name/arity`."""
    name, signature = last(state["name"]), state["signature"] or ""
    rest = signature.partition(f"{name}(")[2] or signature.partition("(")[2]
    while (shorter := re.sub(r"<[^<>]*>|\([^()]*\)", "", rest)) != rest:
        rest = shorter
    parameters = rest.partition(")")[0].strip()
    return f"{name}/{parameters.count(',') + bool(parameters)}"


def matches(repo: Path, commit: str, events: list[dict]) -> Iterator[Claim]:
    files, types, removed, methods = {}, {}, set(), []
    for event in (each for each in events if each["kind"].startswith(("file", "chunk"))):
        path, before, after = event["file"], event["before"], event["after"]
        former = event.get("beforeFile", path)
        was = before and package(repo, f"{commit}^", former)
        now = after and package(repo, commit, path)
        if event["kind"] == "file.renamed":
            files[was + Path(former).stem] = now + Path(path).stem
        elif event["kind"] == "chunk.removed" and before["kind"] in TYPES:
            removed.add(was + before["name"])
        elif event["kind"] in ("chunk.modified", "chunk.moved"):
            if former == path and before["name"] == after["name"]:
                continue
            old, new = was + before["name"], now + after["name"]
            if after["kind"] in TYPES:
                types[old] = new
            elif before["kind"] == after["kind"] == "MethodDeclaration":
                methods.append((owner(old), method(before), owner(new), method(after)))
    # A class that only followed its file has no event.
    followed = {o: n for o, n in files.items() if last(o) == last(n) != "package-info"}
    types = {old: new for old, new in followed.items() if old not in removed} | types
    yield from judged(types, methods)


def judged(types: dict[str, str], methods: list[tuple[str, str, str, str]]) -> Iterator[Claim]:
    def became(name: str) -> str:
        return types.get(name) or (f"{became(owner(name))}.{last(name)}" if "." in name else name)

    for old, new in types.items():
        if last(old) != last(new):
            yield "Rename Class", old, new
        elif became(owner(old)) != owner(new):
            yield "Move Class", old, new
    for old_class, old, new_class, new in methods:
        if became(old_class) != new_class:
            yield "Move Method", f"{old_class}#{old}", f"{new_class}#{new}"
        elif old.partition("/")[0] not in (new.partition("/")[0], last(old_class)):
            yield "Rename Method", f"{new_class}#{old}", f"{new_class}#{new}"


def lineages(events: list[dict]) -> Iterator[Claim]:
    def member(state: dict) -> str:
        return f"{last(owner(state['name']))}#{method(state)}"

    for event in events:
        for host in event.get("extractedFrom", ()):
            yield comparable("Extract Method", member(host), member(event["after"]))
        for host in event.get("inlinedInto", ()):
            yield comparable("Inline Method", member(event["before"]), member(host))


def comparable(kind: str, old: str, new: str) -> Claim:
    """An extracted method counts by its name, since the labels often give it its caller's class."""
    if kind == "Extract Method":
        return kind, last(old), re.split("[#/]", new)[1]
    return (
        (kind, last(old), last(new))
        if kind == "Inline Method"
        else (SAME_AS.get(kind, kind), old, new)
    )


def claims(repo: Path, commit: str, cache_dir: str) -> Counter[Claim]:
    options = ["--repo", repo, "--cache-dir", cache_dir, "--modes", "code", "--compact"]
    lines = subprocess.check_output([PRODUCT, "diff", f"{commit}^!", *options]).splitlines()
    events = [each for each in map(json.loads, lines) if (each["file"] or "").endswith(".java")]
    return Counter([*matches(repo, commit, events), *lineages(events)])


def main(table: str, folder: str, *flags: str) -> None:
    labels: defaultdict[tuple[str, str], Counter[Claim]] = defaultdict(Counter)
    for line in Path(table).read_text().splitlines():
        if line and not line.startswith("#"):
            name, commit, *label = line.split("\t")
            labels[name, commit][comparable(*label)] += 1
    counts: Counter[tuple[str, str]] = Counter()
    for (name, commit), wanted in labels.items():
        with tempfile.TemporaryDirectory() as scratch:
            made = claims(Path(folder, name.replace("/", "+"), "repo"), commit, scratch)
        outcomes = {"found": made & wanted, "missed": wanted - made, "extra": made - wanted}
        for outcome, found in outcomes.items():
            for claim in (each for each in found.elements() if each[0] in KINDS):
                counts[claim[0], outcome] += 1
                if "-v" in flags and outcome != "found":
                    print(outcome, name, commit[:7], *claim)
    print("| Kind | Labelled | Found | Claims that the labels lack |\n|---|---|---|---|")
    for kind in KINDS:
        found, missed, extra = (counts[kind, each] for each in ("found", "missed", "extra"))
        print(f"| {kind} | {found + missed} | {found} | {extra} |")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
