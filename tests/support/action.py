"""Runs the last step of action.yml as a runner does."""

import os
import re
import sys

import yaml

from tests.support import ROOT
from tests.support.cli import spawn


def run_action(temp, inputs, cwd=".", job_token="job-s3cret"):
    action = yaml.safe_load((ROOT / "action.yml").read_text())
    assert set(inputs) <= set(action["inputs"])
    given = {name: spec.get("default", "") for name, spec in action["inputs"].items()} | inputs

    def evaluate(text):
        """Knows `a`, and `a == 'text' && b || ''`."""
        whole = re.fullmatch(r"\$\{\{ (.*) \}\}", text)
        return value(whole[1]) if whole else text

    def value(expression):
        if choice := re.fullmatch(r"(\S+) == '(\w+)' && (\S+) \|\| ''", expression):
            return value(choice[3]) if value(choice[1]).lower() == choice[2] else ""
        if expression == "github.token":
            return job_token
        return evaluate(given[expression.removeprefix("inputs.")])

    if not (temp / "pairofcleats").exists():
        (temp / "pairofcleats").symlink_to(sys.prefix)
    step = action["runs"]["steps"][-1]
    variables = {name: evaluate(text) for name, text in step["env"].items()}
    environment = os.environ | variables | {"RUNNER_TEMP": str(temp)}
    # With -x, the shell prints the arguments of every command that it runs.
    shell = ("bash", "--noprofile", "--norc", "-x", "-e", "-o", "pipefail", "-c")
    return spawn(step["run"], command=shell, cwd=cwd, env=environment)
