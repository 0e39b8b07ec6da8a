import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from pairofcleats.cli.main import run

COMMAND = (sys.executable, "-m", "pairofcleats")


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def text(self):
        assert self.status == 0, self.err or self.out
        return self.out

    @property
    def json(self):
        return json.loads(self.text)

    @property
    def events(self):
        return [json.loads(line) for line in self.text.split("\n")[:-1]]

    def failure(self, status):
        """The one line of an error."""
        assert (self.status, self.out) == (status, ""), self.err
        assert self.err.startswith("error: ")
        assert self.err.count("\n") == 1
        assert "This is a bug" not in self.err
        return self.err


class Cli:
    """Runs the command line in this process."""

    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *args):
        status = run([str(arg) for arg in args])
        return Result(status, *self._capsys.readouterr())


def spawn(*args, command=COMMAND, **options):
    """Runs the command line in a process of its own."""
    words = [*command, *map(str, args)]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", timeout=120, **options)
    return Result(done.returncode, done.stdout, done.stderr)


def sabotage(fault, step, folder, *args):
    """Runs the command line, and makes its `step`th change under `folder` die or fail."""
    script = Path(__file__).with_name("saboteur.py")
    return spawn(fault, step, folder, *args, command=(sys.executable, script))
