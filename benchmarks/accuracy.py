"""Holds `diff` to Python's own `ast` module, on real pairs of releases. Exits with 1 on an error.

By `ast`, a function changed if its tree differs, nested definitions aside. It must then have an
event, and one that is not merely cosmetic unless only its docstring differs. A function whose tree
is the same must have no such event, and none but a move if its text is the same too.
"""

import ast
import copy
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from releases import git, release_repo

import pairofcleats

PAIRS = [
    ("requests", "2.31.0", "2.32.3"),
    ("flask", "2.2.5", "3.0.0"),
    ("click", "8.1.7", "8.2.0"),
    ("rich", "12.6.0", "13.9.4"),
    ("sqlalchemy", "2.0.0", "2.0.36"),
    ("django", "5.1.2", "5.2"),
]
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


class WithoutDefinitions(ast.NodeTransformer):
    def visit(self, node):
        if isinstance(node, ast.Constant):
            node.kind = None  # The u of u"text".
        return None if isinstance(node, (*FUNCTIONS, ast.ClassDef)) else self.generic_visit(node)


def functions(source: bytes):
    """Each qualified name with the `(tree, docstring, text)` of its definitions."""
    found, lines = defaultdict(list), source.splitlines()

    def walk(node, prefix):
        for child in ast.iter_child_nodes(node):
            if isinstance(child, FUNCTIONS):
                own = WithoutDefinitions().generic_visit(copy.deepcopy(child))
                doc = ast.get_docstring(child)
                own.body = own.body[doc is not None :]
                first = min(each.lineno for each in (child, *child.decorator_list))
                last = child.end_lineno
                while last < len(lines) and lines[last].strip()[:1] in b"#":
                    last += 1
                text = lines[first - 1 : last]
                found[prefix + child.name].append(
                    (ast.dump(own), "".join((doc or "").split()), text)
                )
            named = isinstance(child, (*FUNCTIONS, ast.ClassDef))
            walk(child, f"{prefix}{child.name}." if named else prefix)

    walk(ast.parse(source), "")
    return found


def version(repo: Path, tag: str, paths: list[str]):
    present = set(git(repo, "ls-tree", "-r", "--name-only", tag).decode().splitlines())
    return {
        (path, name): definitions
        for path in present.intersection(paths)
        for name, definitions in functions(git(repo, "show", f"{tag}:{path}")).items()
    }


def read_events(events):
    """What is said of each function, and where each file or symbol went."""
    reported, went = defaultdict(set), {}
    for event in events:
        if event.kind == "file.renamed":
            went[event.before_file, ""] = event.file, ""
        elif event.kind.startswith("chunk."):
            source = event.before and (event.before_file or event.file, event.before.name)
            target = event.after and (event.file, event.after.name)
            if source and target:
                went[source] = target
            if (event.after or event.before).kind.startswith(
                ("Function", "Method")
            ) or "kind" in event.changes:
                for key in filter(None, (source, target)):
                    reported[key].update(event.changes or [event.kind])
    return reported, went


def check(package: str, old: str, new: str) -> int:
    repo, tags = release_repo(package, old, new), (f"v{old}", f"v{new}")
    paths = git(repo, "diff", "--name-only", "--no-renames", *tags, "--", "*.py").decode().split()
    before, after = (version(repo, tag, paths) for tag in tags)
    with tempfile.TemporaryDirectory() as cache:
        events = list(pairofcleats.diff(*tags, repo=repo, cache_dir=cache).events())

    reported, went = read_events(events)

    def destination(key):
        """Where the diff says that a function is now: it may have followed its class or file."""
        path, name = key
        if key in went or not name:
            return went.get(key, key)
        parent, _, own = name.rpartition(".")
        home, scope = destination((path, parent))
        return home, f"{scope}.{own}".lstrip(".")

    pairs = {(key, destination(key)) for key in before}
    pairs |= {(None, key) for key in after.keys() - {target for _, target in pairs}}
    changed, missed, false = 0, [], []
    for source, target in sorted(pairs, key=str):
        was, now = before.get(source, []), after.get(target, [])
        trees, docs, texts = (
            sorted(d[at] for d in was) != sorted(d[at] for d in now) for at in range(3)
        )
        said = reported[source] | reported[target]
        substantial = said - {"doc", "format", "chunk.moved"}
        changed += trees or docs
        if (trees and not substantial) or (docs and not said - {"format", "chunk.moved"}):
            missed.append(target)
        elif not trees and (
            substantial - {"kind"} or (not texts and said - {"chunk.moved", "kind"})
        ):
            false.append((target, said))
    counts = " | ".join(f"{n:,}" for n in (len(pairs), changed, len(missed), len(false)))
    print(f"| {package} {old} to {new} | {counts} |")
    for error in (*missed, *false):
        print("   ", error, file=sys.stderr)
    return len(missed) + len(false)


if __name__ == "__main__":
    print(
        "| Releases | Functions in changed files | Changed, by `ast` | Missed | Falsely reported |"
    )
    print("|---|---|---|---|---|")
    sys.exit(sum(check(*pair) for pair in PAIRS) > 0)
