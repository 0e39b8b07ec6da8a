"""Real git repositories, and diffs in a form that is short enough for a table."""

import os
import subprocess
from textwrap import dedent

IDENTITY = {
    f"GIT_{role}_{field}": value
    for role in ("AUTHOR", "COMMITTER")
    for field, value in (("NAME", "test"), ("EMAIL", "test@localhost"), ("DATE", "@0 +0000"))
}


class Repo:
    def __init__(self, path, *init_options):
        self.path = path
        path.mkdir(parents=True, exist_ok=True)
        if not (path / ".git").exists():
            self.git("init", "--quiet", "--initial-branch=main", *init_options)

    def __str__(self):
        return str(self.path)

    def git(self, *args, **environment):
        words = ["git", "-C", self.path, *args]
        return subprocess.check_output(
            words, env=os.environ | IDENTITY | environment, text=True
        ).strip()

    def write(self, files):
        """Text is dedented, bytes are taken as they are, and None deletes."""
        for name, content in files.items():
            path = self.path / name
            if content is None:
                path.unlink()
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(as_bytes(content))

    def commit(self, files=None, tag=None):
        self.write(files or {})
        self.git("add", "--all")
        self.git("commit", "--quiet", "--allow-empty", "--message", "commit")
        if tag:
            self.git("tag", tag)
        return self.git("rev-parse", "HEAD")


def as_bytes(content):
    return content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode()


def brief(events, *families):
    """One line an event, such as `modified Shelf.take: body`. By default, chunks and limits."""
    families = families or ("chunk", "limits")
    return sorted(_brief(event) for event in events if event["kind"].startswith(families))


def _brief(event):
    family, _, verb = event["kind"].partition(".")
    origin = f" from {event['beforeFile']}" if "beforeFile" in event else ""
    if family == "limits":
        return f"{event['reason']} {event['file']}"
    if family == "file":
        return f"{verb} {event['file']}{origin}"
    if family == "relation":
        source = event["fromKey"].split("|")[2] if event["fromKey"] else event["file"]
        return f"{source} {'+' if verb == 'added' else '-'}{event['type']} {event['toKey']}"
    names = dict.fromkeys(event[side]["name"] for side in ("before", "after") if event[side])
    changes = f": {', '.join(event['changes'])}" if "changes" in event else ""
    return f"{verb} {' -> '.join(names)}{origin}{changes}"
