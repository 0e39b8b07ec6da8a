"""Breaks seeded functions of a Python project, and holds `impact --tests` to what then fails.

    selection.py REPO SOURCE_FOLDER [START STOP]

The project's test dependencies must be importable. This file is also the pytest plugin that
notes the failures. START and STOP pick a part of the 100 functions, so that runs can share them.
"""

import ast
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

FAILED = set()


def known_failures():
    return Path(os.environ["KNOWN_FAILURES"]).read_text().splitlines()


def pytest_collection_modifyitems(items):
    known = set(known_failures())
    items[:] = [item for item in items if item.nodeid not in known]


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """One failure settles a file."""
    if item.nodeid.partition("::")[0] in FAILED:
        pytest.skip()


def pytest_runtest_logreport(report):
    if report.failed:
        with open(os.environ["FAILURES"], "a") as failures:
            print(report.nodeid, file=failures)
        if os.environ["FAILURES"] != os.environ["KNOWN_FAILURES"]:
            FAILED.add(report.nodeid.partition("::")[0])


pytest_collectreport = pytest_runtest_logreport


def run_suite(root, source, log):
    """The files that fail, or None if the suite cannot even start, or hangs."""
    log.write_text("")
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(
            [str((root / source).parent), str(Path(__file__).parent), os.getenv("PYTHONPATH", "")]
        ),
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "FAILURES": str(log),
        "KNOWN_FAILURES": str(log.with_name("known")),
    }
    options = ["-p", "selection", "--tb=no", "--continue-on-collection-errors"]
    command = [sys.executable, "-m", "pytest", *options]
    try:
        done = subprocess.run(command, cwd=root, env=environment, capture_output=True, timeout=120)
    except subprocess.TimeoutExpired:
        return None
    finally:
        # A file that a test leaves behind would count as part of the next change.
        subprocess.run(["git", "clean", "-fdq"], cwd=root, check=True)
    failed = {line.partition("::")[0] for line in log.read_text().splitlines()}
    return failed if done.returncode in (0, 1) else None


def functions(root, source):
    """Each with its file, and the line and the indent of its first statement."""
    for path in sorted(p for p in (root / source).rglob("*.py") if "tests" not in p.parts):
        lines = path.read_text().split("\n")
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                first = node.body[0]
                line = min(each.lineno for each in [first, *getattr(first, "decorator_list", ())])
                if not lines[line - 1][: first.col_offset].strip():
                    yield path, node.name, line, first.col_offset


def main(repo, source, start="0", stop="100"):
    import pairofcleats

    with tempfile.TemporaryDirectory() as scratch:
        root, failing, caught, share = Path(scratch, "repo"), 0, 0, 0.0
        subprocess.run(["git", "clone", "-q", repo, root], check=True)
        (root / ".git/info/exclude").write_text("__pycache__\n.pytest_cache\n")
        broken = run_suite(root, source, Path(scratch, "known"))
        known = set(Path(scratch, "known").read_text().splitlines())
        assert broken is not None, "The suite does not run."
        chosen = random.Random(1).sample(list(functions(root, source)), 100)[int(start) : int(stop)]
        for number, (path, name, line, indent) in enumerate(chosen, 1):
            text = path.read_text()
            lines = text.split("\n")
            lines.insert(line - 1, " " * indent + f"raise RuntimeError({'!' * number!r})")
            path.write_text("\n".join(lines))
            selection = pairofcleats.select_tests(repo=root, cache_dir=Path(scratch, "cache"))
            # Where everything is selected nothing can be missed, so that would only flatter.
            is_all = len(selection.tests) == selection.total
            failed = set() if is_all else run_suite(root, source, Path(scratch, "log"))
            path.write_text(text)
            if failed is None:
                failed = {str(p.relative_to(root)) for p in root.rglob("test_*.py")}
            failed -= known
            missed = failed - set(selection.tests)
            failing, caught = failing + len(failed), caught + len(failed - missed)
            share += len(selection.tests) / selection.total
            print(
                f"{number} {path.name}:{name}: {caught} of {failing} failing files selected,",
                f"and {share / number:.0%} of the suite.",
                *sorted(missed),
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
