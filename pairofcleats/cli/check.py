import os
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

from pairofcleats.api.check import Check
from pairofcleats.api.ci import branch_names, ci_range, hook_range, named_base
from pairofcleats.cache.location import open_project
from pairofcleats.check.gate import levels
from pairofcleats.check.rules import RULES
from pairofcleats.cli import check_output, options, output
from pairofcleats.cli.completion import complete_diff_ids
from pairofcleats.cli.parsing import CommandWithPaths, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import request, sides
from pairofcleats.errors import InvalidRequest
from pairofcleats.report.terminal import table
from pairofcleats.versions.resolver import Resolver

_FORMATS = ["text", "json", "markdown", "github", "sarif", "junit", "changelog"]


@click.command(
    cls=CommandWithPaths,
    epilog=example(
        "check main...", "check --staged", "check v1.0 --baseline accepted.json --update-baseline"
    ),
)
@sides
@click.option(
    "--diff",
    "diff_id",
    metavar="ID",
    shell_complete=complete_diff_ids,
    help="Check this stored diff, in place of A and B.",
)
@options.switch("ci", "Check the pull request or push that started this GitHub or GitLab job.")
@options.switch("comment", "In a GitHub job, post the result as a comment on the pull request.")
@click.option("--comment-key", metavar="NAME", help="Keep a separate comment under this name.")
@click.option("--sarif", type=options.PATH, metavar="FILE", help="Also write SARIF to this file.")
@click.option(
    "--fail-on",
    metavar="LEVEL",
    help="The lowest level of finding that fails: error (the default), warning, info or never.",
)
@click.option(
    "--baseline",
    type=options.PATH,
    metavar="FILE",
    help="Accept the findings that this file lists.",
)
@options.switch("update-baseline", "Accept the current findings, by writing them to --baseline.")
@options.switch(
    "semver",
    "Allow a break if the package's version number rose enough for it. "
    "A then defaults to the package's last release tag.",
)
@options.switch("list-rules", "List the rules, with their levels.")
@click.option("--explain", metavar="RULE", help="Explain a rule, with an example.")
@click.option(
    "--format",
    "form",
    type=click.Choice(_FORMATS),
    metavar="FORMAT",
    help="text (the default), json, markdown, github, sarif, junit or changelog.",
)
@options.as_json
@click.pass_context
def check(
    context: click.Context,
    /,
    diff_id: str | None,
    ci: bool,
    comment: bool,
    comment_key: str | None,
    sarif: str | None,
    fail_on: str | None,
    baseline: str | None,
    update_baseline: bool,
    semver: bool,
    list_rules: bool,
    explain: str | None,
    form: str | None,
    as_json: bool,
    **arguments: Any,
) -> None:
    """Say whether a change breaks the API, an import or the index. Exits with 1 if it does.

    A is the older version and B the newer, as for `diff`. A defaults to HEAD, and B to the work
    tree. To check a branch against the point where it left main, write `check main...`.
    """
    if as_json and form not in (None, "json"):
        raise click.UsageError("--json and --format disagree. Leave one out.", context)
    if comment_key and not comment:
        raise click.UsageError("--comment-key needs --comment.", context)
    on_github = ci and os.environ.get("GITHUB_ACTIONS") == "true"
    form = "json" if as_json else form or ("github" if on_github else "text")
    if explain is not None:
        _explain(explain, arguments["repo"], as_json=form == "json")
        return
    if list_rules:
        _print_rules(arguments["repo"], as_json=form == "json")
        return
    scope = [comment_key or "", *arguments["paths"]]
    try:
        of_job, names = _sides_of_job(arguments, ci) if diff_id is None else ({}, None)
        with progress_line() as progress:
            run = Check(progress, output.warn, semver, form == "changelog", comment, names).run
            outcome = run(
                request(**arguments | of_job), diff_id, fail_on, baseline, update_baseline
            )
        if sarif is not None:
            check_output.write_sarif(outcome.result, Path(sarif))
    except Exception:
        if comment:
            check_output.keep_comment(None, scope, form)
        raise
    context.obj["status"] = int(not outcome.result.ok)
    if on_github:
        check_output.write_summary(outcome)
    try:
        check_output.print_outcome(outcome, form)
    finally:
        if comment:
            check_output.keep_comment(outcome, scope, form)


def _sides_of_job(
    arguments: dict[str, Any], ci: bool
) -> tuple[dict[str, Any], tuple[str, str] | None]:
    """The sides that a CI job or a hook stands for, where the arguments leave them open, and the
    names of their branches.
    """
    old, new, staged = arguments["old"], arguments["new"], arguments["staged"]
    base = None if staged else named_base(old, new)
    in_ci = ci and (old is None or base)
    in_hook = staged and old is None and "PRE_COMMIT_TO_REF" in os.environ
    if not (in_ci or in_hook):
        return {}, None
    project = open_project(arguments["repo"], arguments["cache_dir"], whole_repo=True)
    with Resolver(project) as resolver:
        repository = resolver.workspace.repository
    if in_ci:
        change, merged = ci_range(repository, base, output.warn)
        return {"old": change, "new": None, "merged": merged}, branch_names(base)
    commits = hook_range(repository)
    return {"old": commits, "staged": False} if commits else {}, None


def _explain(name: str, repo: str | None, *, as_json: bool) -> None:
    if name not in RULES:
        alike = "".join(f' Did you mean "{each}"?' for each in get_close_matches(name, RULES, 1))
        raise InvalidRequest(f'There is no rule "{name}".{alike} See `check --list-rules`.')
    rule, level = RULES[name], levels(open_project(repo, None).settings.check)[name]
    if as_json:
        texts = {"description": rule.description, "reason": rule.reason, "example": rule.example}
        output.print_json({"ok": True, "rule": name, "level": level, **texts})
    else:
        output.print_lines([f"{name} ({level})", "", *rule.help.split("\n")])


def _print_rules(repo: str | None, *, as_json: bool) -> None:
    level_of = levels(open_project(repo, None).settings.check)
    rows = [(name, level_of[name], rule.description) for name, rule in RULES.items()]
    if as_json:
        rules = [dict(zip(("rule", "level", "description"), row, strict=True)) for row in rows]
        output.print_json({"ok": True, "rules": rules})
    else:
        output.print_lines(table(("RULE", "LEVEL", "REPORTS"), rows))
