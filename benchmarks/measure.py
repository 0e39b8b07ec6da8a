"""Times whole commands against each other, in the same run."""

import compileall
import os
import platform
import statistics
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
PRODUCT = Path(sys.executable).with_name("pairofcleats")

# A child's peak memory starts at its parent's, so commands are started from a small process.
_LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
start = time.perf_counter()
pid = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, status)
"""


@dataclass
class Command:
    words: Sequence[object]
    cwd: Path | None = None
    before_each: Callable[[], object] = tuple
    # Exit code 1 stands for findings.
    may_find: bool = False


@dataclass
class Figure:
    seconds: float
    mebibytes: float


def run_once(command: Command) -> Figure:
    """Wall time, and the peak resident memory of the largest process."""
    command.before_each()
    words = [str(word) for word in command.words]
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *words]
    seconds, peak, status = subprocess.check_output(
        launcher, cwd=command.cwd, stderr=subprocess.DEVNULL if command.may_find else None
    ).split()
    if os.waitstatus_to_exitcode(int(status)) not in (0, int(command.may_find)):
        sys.exit(f"failed: {' '.join(words)}")
    return Figure(float(seconds), int(peak) / (1 << (20 if sys.platform == "darwin" else 10)))


def race(*commands: Command, rounds: int = 7) -> list[Figure]:
    """Median time and peak memory. The commands take turns, after one round to warm the caches."""
    runs = [[run_once(command) for command in commands] for _ in range(rounds + 1)][1:]
    return [
        Figure(statistics.median(f.seconds for f in figures), max(f.mebibytes for f in figures))
        for figures in zip(*runs, strict=True)
    ]


def print_header() -> None:
    compileall.compile_dir(HERE.parent / "pairofcleats", quiet=1)  # As an installed copy is.
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Time | Memory | Baseline | Its time | Ratio |")
    print("|---|---|---|---|---|---|")


def print_row(work: str, ours: Figure, baseline: str, theirs: Figure) -> None:
    ratio = ours.seconds / theirs.seconds
    print(
        f"| {work} | {ours.seconds:.3f} s | {ours.mebibytes:.0f} MiB "
        f"| {baseline} | {theirs.seconds:.3f} s | {ratio:.2f} |",
        flush=True,
    )
