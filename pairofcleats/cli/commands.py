"""The tree of commands."""

import click

from pairofcleats import __version__
from pairofcleats.cli.parsing import Group, example

_index_diff = Group(
    "diff",
    {
        "compute": ("diff_compute:compute", "Compare two versions of an index (the default)."),
        "show": ("diff_show:show", "Print a stored diff."),
        "explain": ("diff_show:explain", "Say what a stored diff compared, and where it changed."),
        "list": ("diff_list:list_", "List the stored diffs."),
        "prune": ("diff_prune:prune", "Remove old diffs."),
    },
    default="compute",
    help="Compute, show, list and prune diffs of indexes.",
    epilog=example("index diff --from snap:snap-before --to latest"),
)

_index = Group(
    "index",
    {},
    commands=[_index_diff],
    help="Work with stored indexes.",
    epilog=example("index diff list"),
)

root = Group(
    "pairofcleats",
    {"diff": ("diff:diff", "Say which symbols changed between two revisions.")},
    commands=[_index],
    help="Say what changed between two versions of a codebase: files, symbols, calls and imports.",
    epilog=example("diff v1.0 v2.0", "index diff --from snap:snap-before --to latest"),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
click.version_option(__version__, message="pairofcleats %(version)s")(root)
