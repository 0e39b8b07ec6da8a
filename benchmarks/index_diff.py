"""index_diff.py CACHE: `index diff` against a bare scan of the same shards.

CACHE is a repo cache of the Node tool with sharded code indexes under the snapshots `snap-before`
and `snap-after`. Nothing is written to it.
"""

import json
import sys
from pathlib import Path

from measure import HERE, PRODUCT, Command, print_header, print_row, race


def index_folder(cache: Path, snapshot: str) -> Path:
    record = json.loads((cache / "snapshots" / snapshot / "snapshot.json").read_bytes())
    return cache / record["pointer"]["buildRootsByMode"]["code"] / "index-code"


def measure(cache: Path) -> None:
    sides = ["--from", "snap:snap-before", "--to", "snap:snap-after"]
    options = ["--cache-dir", cache, "--max-changed-files", 1000, "--no-persist", "--compact"]
    folders = [index_folder(cache, name) for name in ("snap-before", "snap-after")]
    ours, scan = race(
        Command([PRODUCT, "index", "diff", *sides, *options]),
        Command([sys.executable, HERE / "bare_scan.py", *folders]),
        rounds=11,
    )
    print_row("`index diff`, sharded index", ours, "bare scan", scan)


if __name__ == "__main__":
    print_header()
    measure(Path(sys.argv[1]))
