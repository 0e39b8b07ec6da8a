"""The tree of commands."""

import click

from pairofcleats import __version__
from pairofcleats.cli.parsing import Group, example, no_pager

_index_diff = Group(
    "diff",
    {
        "compute": ("diff_compute:compute", "Compare two versions of an index (the default)."),
        "show": ("diff_show:show", "Print a stored diff."),
        "explain": ("diff_show:explain", "Count a stored diff's changes by kind and by file."),
        "list": ("diff_list:list_", "List the stored diffs."),
        "prune": ("diff_prune:prune", "Remove old diffs."),
    },
    default="compute",
    help="Compare two versions of an index, and show, list or remove the stored diffs.",
    epilog=example("index diff --from snap:snap-before --to latest"),
)

_index_snapshot = Group(
    "snapshot",
    {
        "create": ("index_snapshot:create", "Give the current build a lasting name."),
        "freeze": ("index_snapshot:freeze", "Give a snapshot its own copy of the index."),
        "list": ("index_snapshot:list_", "List the snapshots."),
        "show": ("index_snapshot:show", "Print a snapshot."),
        "rm": ("index_snapshot:rm", "Remove a snapshot."),
        "prune": ("index_snapshot:prune", "Remove the oldest snapshots."),
    },
    help="Manage snapshots. A snapshot is a lasting name for one build of the index.",
    epilog=example("index snapshot create --tag release/1.0"),
)

_index = Group(
    "index",
    {
        "build": ("index_build:build", "Store an index of the work tree, a revision or tags."),
        "list": ("index_upkeep:list_", "List the stored builds."),
        "packages": ("index_packages:packages", "List packages and their dependencies."),
        "verify": ("index_upkeep:verify", "Check every checksum of a stored index."),
        "prune": ("index_upkeep:prune", "Remove the builds that are no longer needed."),
    },
    commands=[_index_diff, _index_snapshot],
    help="Store and compare indexes. An index lists the files and symbols of one version of a "
    "codebase, and a build is an index that has been stored.",
    epilog=example("index diff list"),
)

_tenant = Group(
    "tenant",
    {
        "add": ("serve:add", "Add a tenant, or give a revoked one a new API key."),
        "list": ("serve:list_", "List the tenants."),
        "rotate": ("serve:rotate", "Give a tenant a new API key, with an overlap."),
        "revoke": ("serve:revoke", "Withdraw a tenant's API keys."),
        "delete": ("serve:delete", "Remove a tenant and all its data."),
    },
    help="Manage the service's tenants: the accounts that each have an API key.",
    epilog=example("tenant add acme"),
)

root = Group(
    "pairofcleats",
    {
        "diff": ("diff:diff", "Say which functions, classes and other symbols changed."),
        "show": ("show:show", "Say which symbols one commit changed."),
        "log": ("log:log", "List the commits that changed a symbol, through renames and moves."),
        "check": ("check:check", "Fail if a change breaks the public API or an import."),
        "api": ("api:api", "List the public names that `check` protects."),
        "impact": ("impact:impact", "Say who uses a symbol or a change, and which tests reach it."),
        "sync": ("sync:sync", "Add a version of the code to the search store."),
        "search": ("sync:search", "Find code by its words and by its meaning."),
        "history": ("sync:history", "Follow a symbol through the versions in the search store."),
        "serve": ("serve:serve", "Run `sync` and `search` as an HTTP service."),
    },
    commands=[_index, _tenant],
    help="Say what changed between two versions of a codebase: files, symbols, calls and imports.",
    epilog=example("diff v1.0 v2.0", "index diff --from snap:snap-before --to latest"),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
no_pager(root)
click.version_option(__version__, message="pairofcleats %(version)s")(root)
