from typing import Any

import click
import msgspec

from pairofcleats.api.builds import build_index, build_tags
from pairofcleats.build.builder import BuildResult
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.report.terminal import counted, paint


@click.command(
    cls=Command,
    epilog=example(
        "index build",
        "index build --ref v1.0",
        "index build --tags 'v*' --repo https://example.com/app.git",
    ),
)
@click.option("--ref", metavar="REV", help="Index this git revision in place of the work tree.")
@click.option(
    "--tags",
    multiple=True,
    metavar="GLOB",
    help="Index each git tag that matches, and name its build tag:NAME.",
)
@options.switch("force", "Parse every file again, and take nothing from earlier builds.")
@options.switch(
    "promote",
    "Make this build `latest`, even if that replaces a build of the Node.js tool PairOfCleats.",
    default=None,
)
@options.wait
@options.location
@options.as_json
def build(
    ref: str | None, tags: tuple[str, ...], promote: bool | None, as_json: bool, **arguments: Any
) -> None:
    """Store an index of the work tree, of a revision, or of each of some tags.

    Only files that changed since an earlier build are parsed. A build of the work tree gets the
    name `latest`. --repo may be a plain folder or a git URL.
    """
    if tags and (ref is not None or promote):
        raise click.UsageError("--tags goes with neither --ref nor --promote.")
    results = []
    with progress_line() as progress:
        arguments |= {"progress": progress, "warn": output.warn}
        for result in (
            build_tags(tags, **arguments)
            if tags
            else [build_index(ref=ref, promote=promote, **arguments)]
        ):
            results.append(result)
            if not as_json:
                output.print_now(_describe(result))
    if as_json and tags:
        totals = {
            "filesParsed": sum(result.files_parsed for result in results),
            "filesReused": sum(result.files_reused for result in results),
        }
        output.print_json(
            {"ok": True, "buildId": results[-1].build_id, **totals, "builds": results}
        )
    elif as_json:
        output.print_json({"ok": True, **msgspec.to_builtins(results[0])})


def _describe(result: BuildResult) -> str:
    names = [f"tag:{result.tag}"] if result.tag else ["latest"] * result.promoted
    refs = paint(" = ".join([*names, f"build:{result.build_id}"]), "bold")
    if result.reused:  # Nothing was made from the base, so a count of changes would mislead.
        return f"Reused {refs}: {counted(result.files, 'file')}"
    return (
        f"Built {refs}: {counted(result.files, 'file')} "
        f"({result.files_added:,} added, {result.files_changed:,} changed, "
        f"{result.files_removed:,} removed; "
        f"{result.files_parsed:,} parsed, {result.files_reused:,} reused)"
    )
