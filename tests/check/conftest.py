import json

import pytest

from tests.support.schemas import validate


@pytest.fixture
def findings(repo, cli):
    """`level rule symbol` for each finding, from files to their edited state. None deletes."""

    def run(files, edits, *args):
        repo.commit(files)
        repo.commit(edits)
        result = cli("check", "HEAD~", "HEAD", "--json", *args)
        report = json.loads(result.out)
        validate("check_result", report)
        assert result.status == (not report["ok"])
        return sorted(
            f"{f['level']} {f['rule']} {f['symbol'] or f['file']}" for f in report["findings"]
        )

    return run
