from pathlib import Path

import pytest

pytest.register_assert_rewrite("tests.support.cli")

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
SHOP_DIFF = "diff_8ee14829acae1b37"


def tree(folder):
    """Every file under a folder, with its content."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
