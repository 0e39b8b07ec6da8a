import subprocess
import sys

SUITE = """
    def test_api(cleats, snapshot):
        assert cleats.api() == snapshot
"""
SOURCE = "class Shelf:\n    def take(self, sku): ...\n    def _hide(self): ...\n"


def pytest_in(*args):
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *args], capture_output=True, text=True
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


def test_a_run_that_does_not_use_it_imports_nothing(repo):
    check = "{m for m in sys.modules if m.startswith(('pairofcleats', 'msgspec'))}"
    expected = {"pairofcleats", "pairofcleats.pytest_plugin"}
    repo.write({"test_it.py": f"import sys\ndef test_it():\n    assert {check} == {expected}\n"})
    assert pytest_in().returncode == 0
