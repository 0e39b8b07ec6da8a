"""Where the outcome of `check` goes: stdout, a SARIF file, the job's summary and a comment."""

import os
from collections.abc import Sequence
from pathlib import Path

from pairofcleats import jsontext
from pairofcleats.api.check import Outcome
from pairofcleats.api.ci import pull_request
from pairofcleats.check.rules import RULES, SIGNATURE
from pairofcleats.cli import output
from pairofcleats.errors import PairOfCleatsError, os_errors
from pairofcleats.findings import CheckResult
from pairofcleats.report import github
from pairofcleats.report.changelog import changelog
from pairofcleats.report.comment import SUMMARY_BYTES, comment_text, footer, job_report
from pairofcleats.report.findings_text import findings_text
from pairofcleats.report.junit import findings_junit
from pairofcleats.report.markdown import MAX_BYTES, findings_markdown
from pairofcleats.report.sarif import RuleText, findings_sarif


def print_outcome(outcome: Outcome, form: str) -> None:
    result, news = outcome.result, outcome.news
    match form:
        case "changelog":
            changes = [f for f in outcome.findings if RULES[f.rule].is_break or f.rule == SIGNATURE]
            deprecated, added = ([e[:2] for e in each] for each in (news.deprecated, news.added))
            output.print_lines(changelog(changes, deprecated, added, result.bumps))
        case "json":
            output.print_json(result)
        case "sarif":
            output.print_json(_sarif(result))
        case "junit":
            output.print_bytes([findings_junit(result, outcome.threshold)])
        case "markdown":
            output.print_bytes([findings_markdown(result).encode()])
        case "github":
            output.print_lines(github.findings_github(result))
        case _:
            output.print_lines(findings_text(result))
    output.flush()


def write_sarif(result: CheckResult, path: Path) -> None:
    with os_errors("write", path, "Name another file with --sarif."):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(jsontext.pretty(_sarif(result)))


def _sarif(result: CheckResult) -> jsontext.Json:
    texts = {n: RuleText(r.level, r.description, r.explanation, r.help) for n, r in RULES.items()}
    return findings_sarif(result, texts)


def write_summary(outcome: Outcome) -> None:
    if page := os.environ.get("GITHUB_STEP_SUMMARY"):
        with os_errors("write", page), open(page, "ab") as file:
            room = max(SUMMARY_BYTES - os.path.getsize(page), MAX_BYTES)
            file.write(job_report(outcome.result, outcome.reviews, room).encode())


def keep_comment(outcome: Outcome | None, scope: Sequence[str], form: str) -> None:
    """No failure here changes the verdict. With no outcome, it only takes back an earlier one."""
    from pairofcleats.api.comment import Comment

    try:
        if (pull := pull_request()) is None:
            output.warn("This is not a GitHub job for a pull request, so no comment was written.")
            return
        comment = Comment(pull, scope, output.warn)
        result, reviews = (outcome.result, outcome.reviews) if outcome else (None, ())
        text = comment_text(result, reviews, footer(pull.head.sha, comment.label, comment.run_url))
        comment.put(text, create=outcome is not None)
    except PairOfCleatsError as error:
        message = f"The comment was not written. {error}"
        if outcome and form == "github":
            output.print_lines([github.warning(message)])
        else:
            output.warn(message)
