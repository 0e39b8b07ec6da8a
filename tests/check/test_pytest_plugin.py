import subprocess
import sys

import pytest

from pairofcleats import PairOfCleatsError

SUITE = """
    def test_api(cleats, snapshot):
        assert cleats.api() == snapshot
"""
SOURCE = "class Shelf:\n    def take(self, sku): ...\n    def _hide(self): ...\n"


def pytest_in(*args):
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "--rootdir", ".", *args],
        capture_output=True,
        text=True,
    )


def test_an_api_snapshot_ignores_shifts_and_catches_changes(repo):
    repo.commit({"test_it.py": SUITE, "shop.py": SOURCE})
    assert pytest_in("--snapshot-update").returncode == 0
    repo.write({"shop.py": "# Moved down.\n\n" + SOURCE.replace("_hide", "_other")})
    assert pytest_in().returncode == 0
    repo.write({"shop.py": SOURCE.replace("sku", "code")})
    assert "shop.py: Shelf.take: def take(self, code)" in pytest_in("-vv").stdout


def test_a_diff_has_no_times_ids_or_offsets(repo, cleats):
    repo.commit({"shop.py": SOURCE})
    repo.write({"shop.py": SOURCE.replace("sku): ...", "code): go()")})
    assert cleats.diff(repo=repo.path) == [
        "file.modified shop.py",
        "chunk.modified shop.py Shelf.take (signature, body, relations) "
        "def take(self, sku) -> def take(self, code)",
        "relation.added shop.py Shelf.take call go",
    ]


@pytest.mark.parametrize("method", ["api", "diff"])
@pytest.mark.parametrize("paths", ["nope", ["shop.py", "nope"], ":!shop.py"], ids=str)
def test_paths_that_choose_nothing_are_refused(repo, cleats, method, paths):
    repo.commit({"shop.py": SOURCE})
    with pytest.raises(PairOfCleatsError, match=r"nope|exclude every"):
        getattr(cleats, method)(paths=paths, repo=repo.path)


def test_a_path_with_no_public_name_and_no_change_gives_nothing(repo, cleats):
    repo.commit({"_shop.py": SOURCE})
    for method in (cleats.api, cleats.diff):
        assert method(paths="_shop.py", repo=repo.path) == method(repo=repo.path) == []


def test_a_folder_outside_git_needs_a_public_name(tmp_path_factory, cleats):
    folder = tmp_path_factory.mktemp("plain")
    (folder / "test_it.py").write_text("def test_it(): ...\n")
    for method in (cleats.api, cleats.diff):
        with pytest.raises(PairOfCleatsError, match="not in a git repository"):
            method(repo=folder)
    (folder / "shop.py").write_text("def take(): ...\n")
    assert cleats.api(repo=folder) == ["shop.py: take: def take()"]


def test_a_run_that_does_not_use_it_imports_nothing(repo):
    check = "{m for m in sys.modules if m.startswith(('pairofcleats', 'msgspec'))}"
    expected = {"pairofcleats", "pairofcleats.pytest_plugin"}
    repo.write({"test_it.py": f"import sys\ndef test_it():\n    assert {check} == {expected}\n"})
    assert pytest_in().returncode == 0
