import os
from difflib import get_close_matches
from typing import Any

import click

from pairofcleats.api.check import Check, Outcome
from pairofcleats.api.ci import ci_range, hook_range
from pairofcleats.cache.location import open_project
from pairofcleats.check.gate import levels
from pairofcleats.check.rules import RULES, SIGNATURE
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import CommandWithPaths, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import request, sides
from pairofcleats.errors import InvalidRequest, os_errors
from pairofcleats.report.changelog import changelog
from pairofcleats.report.findings_text import findings_text
from pairofcleats.report.github import findings_github
from pairofcleats.report.junit import findings_junit
from pairofcleats.report.markdown import findings_markdown
from pairofcleats.report.sarif import RuleText, findings_sarif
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
@click.option("--diff", "diff_id", metavar="ID", help="Judge this stored diff.")
@options.switch("ci", "Judge the pull request or push that a GitHub or GitLab job is for.")
@click.option("--fail-on", metavar="LEVEL", help="error (the default), warning, info or never.")
@click.option(
    "--baseline",
    type=options.PATH,
    metavar="FILE",
    help="Accept the findings that this file lists.",
)
@options.switch("update-baseline", "Write the present findings to the baseline.")
@options.switch("semver", "Allow what each package's version allows. A defaults to its last tag.")
@options.switch("list-rules", "List the rules, with their levels.")
@click.option("--explain", metavar="RULE", help="Say why a rule is there, with an example.")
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

    A and B are as for `diff`.
    """
    if as_json and form not in (None, "json"):
        raise click.UsageError("--json and --format disagree. Leave one out.", context)
    on_github = ci and os.environ.get("GITHUB_ACTIONS") == "true"
    form = "json" if as_json else form or ("github" if on_github else "text")
    if explain is not None:
        _explain(explain, arguments["repo"], as_json=form == "json")
        return
    if list_rules:
        _print_rules(arguments["repo"], as_json=form == "json")
        return
    if diff_id is None and arguments["new"] is None:
        arguments |= _sides_of_job(arguments, ci)
    with progress_line() as progress:
        run = Check(progress, output.warn, semver, with_news=form == "changelog").run
        outcome = run(request(**arguments), diff_id, fail_on, baseline, update_baseline)
    result = outcome.result
    context.obj["status"] = int(not result.ok)
    if on_github and (page := os.environ.get("GITHUB_STEP_SUMMARY")):
        with os_errors("write", page), open(page, "a", encoding="utf-8") as file:
            file.write(findings_markdown(result))
    _print(outcome, form)


def _sides_of_job(arguments: dict[str, Any], ci: bool) -> dict[str, Any]:
    """The sides that a CI job or a hook stands for, where the arguments leave them open."""
    old = arguments["old"]
    base, dots, head = (old or "").removeprefix("git:").partition("...")
    in_ci = ci and (old is None or (base and dots and head in ("", "HEAD")))
    in_hook = arguments["staged"] and old is None and "PRE_COMMIT_TO_REF" in os.environ
    if not (in_ci or in_hook):
        return {}
    project = open_project(arguments["repo"], arguments["cache_dir"], whole_repo=True)
    with Resolver(project) as resolver:
        repository = resolver.workspace.repository
    if in_ci:
        return {"old": ci_range(repository, base or None, output.warn)}
    commits = hook_range(repository)
    return {"old": commits, "staged": False} if commits else {}


def _print(outcome: Outcome, form: str) -> None:
    result, threshold, findings, news = outcome
    match form:
        case "changelog":
            changes = [f for f in findings if RULES[f.rule].is_break or f.rule == SIGNATURE]
            deprecated, added = ([e[:2] for e in each] for each in (news.deprecated, news.added))
            output.print_lines(changelog(changes, deprecated, added, result.bumps))
        case "json":
            output.print_json(result)
        case "sarif":
            descriptions = {
                n: RuleText(r.level, r.description, r.explanation, r.help) for n, r in RULES.items()
            }
            output.print_json(findings_sarif(result, descriptions))
        case "junit":
            output.print_bytes([findings_junit(result, threshold)])
        case "markdown":
            output.print_bytes([findings_markdown(result).encode()])
        case "github":
            output.print_lines(findings_github(result))
        case _:
            output.print_lines(findings_text(result))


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
