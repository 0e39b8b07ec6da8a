import pytest

from tests.reports import HOSTILE


@pytest.fixture
def hostile(repo):
    """A change whose path, and whose symbols' names and signatures, try every kind of markup."""
    source = "def f(a, b=%r): ...\n"
    repo.commit({f"{HOSTILE}.py": source % HOSTILE + "def g(): ...\n", "a.md": f"# {HOSTILE}\n"})
    repo.commit({f"{HOSTILE}.py": source % HOSTILE[1:], "a.md": f"# {HOSTILE}\nText.\n"})
    return repo
