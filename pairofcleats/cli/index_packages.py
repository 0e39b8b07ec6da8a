from collections.abc import Iterator
from typing import Any

import click

from pairofcleats.api.packages import list_packages
from pairofcleats.build.packages import Package
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.report.terminal import paint, printable


@click.command(
    cls=Command, epilog=example("index packages", "index packages v1.0 --dependents core")
)
@click.argument("ref", required=False)
@click.option("--dependents", metavar="NAME", help="Only the packages that depend on this one.")
@options.location
@options.as_json
def packages(as_json: bool, **arguments: Any) -> None:
    """List a version's packages and their dependencies.

    REF is a git revision, or a stored index such as tag:NAME. It defaults to `latest` if
    `index build` made that, and otherwise to the work tree.
    """
    found = list_packages(warn=output.warn, **arguments)
    if as_json:
        output.print_json({"ok": True, "packages": found})
    else:
        output.print_lines([line for each in found for line in _lines(each)] or ["No packages."])


def _lines(package: Package) -> Iterator[str]:
    name = paint(f"{package.name} {package.version or ''}".rstrip(), "bold")
    yield f"{name}  {paint(f'{package.ecosystem}, {package.manifest}', 'dim')}"
    for each in package.dependencies:
        notes = ["internal"] * each.internal + [each.scope] * (each.scope != "runtime")
        line = printable(f"    {each.name} {each.version}".rstrip())
        yield f"{line}  {paint(', '.join(notes), 'cyan')}".rstrip()
