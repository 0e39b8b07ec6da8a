"""A job's report, for its comment and its summary: the findings above the folded diff."""

from collections.abc import Sequence
from urllib.parse import quote

from pairofcleats.findings import CheckResult
from pairofcleats.report.markdown import MAX_BYTES, code, diff_markdown, findings_markdown, plain
from pairofcleats.report.review import Review

# GitHub drops the whole summary of a step that is larger than 1 MiB.
SUMMARY_BYTES = 1_000_000

_NO_VERDICT = "### pairofcleats check\n\nThe check could not be run, so there is no verdict.\n"
_FOLD = "\n<details>\n<summary>What changed</summary>\n\n{}\n</details>\n"
# What the findings leave to each diff, so that it can say how much changed.
_LEAST_DIFF_BYTES = 5_000


def job_report(result: CheckResult, reviews: Sequence[Review], room: int) -> str:
    """At most `room` bytes. There are several diffs if packages have releases of their own."""
    text = findings_markdown(result, room - min(_LEAST_DIFF_BYTES * len(reviews), room // 2))
    for at, review in enumerate(reviews):
        left = room - len(text.encode())
        fold = _FOLD.format(diff_markdown(review, left // (len(reviews) - at) - len(_FOLD)))
        if len(fold.encode()) <= left:  # A diff's heading is never cut.
            text += fold
    return text


def comment_text(result: CheckResult | None, reviews: Sequence[Review], footer: str) -> str:
    if result is None:
        return _NO_VERDICT + footer
    return job_report(result, reviews, MAX_BYTES - len(footer.encode())) + footer


def footer(commit: str | None, job: str, run_url: str | None) -> str:
    """Says what the comment is about, since it outlives the commit and may have siblings."""
    parts = [f"For {plain(commit)}."] if commit else []
    parts += [f"From {code(job)}."] if job else []
    parts += [f"[Log and full report]({quote(run_url, safe=':/')})"] if run_url else []
    return f"\n<sub>{' '.join(parts)}</sub>\n"
