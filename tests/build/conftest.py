import pytest


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "cache"


@pytest.fixture
def index(cli, cache):
    """Runs `index ...` on the test's cache."""
    return lambda *args: cli("index", *args, "--cache-dir", cache)


@pytest.fixture
def build(index):
    return lambda *args: index("build", "--json", *args).json


@pytest.fixture
def project(repo):
    """Enough files for several shards."""
    files = {
        f"pkg/m{n}.py": f"import os\n\ndef f{n}(a, b=1):\n    return os.g(a)\n" for n in range(80)
    }
    repo.commit(files | {"README.md": "# Hello\n\nText.\n"}, tag="v1.0.0")
    return repo
