import itertools

import pytest

from tests.support.indexes import write_index


@pytest.fixture
def index(tmp_path):
    """Writes an index in a new folder, and returns its ref."""
    numbers = itertools.count()
    return lambda files, **layout: write_index(tmp_path / f"index{next(numbers)}", files, **layout)


@pytest.fixture
def diff(cli):
    return lambda old, new, *args: cli("index", "diff", "--from", old, "--to", new, *args)
