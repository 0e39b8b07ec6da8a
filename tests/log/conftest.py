import pytest

from tests.support.schemas import validate


@pytest.fixture
def commit(repo):
    """Commits some files under a subject."""

    def run(subject, files):
        repo.write(files)
        repo.git("add", "--all")
        repo.git("commit", "--quiet", "--allow-empty", "--message", subject)

    return run


@pytest.fixture
def log(cli):
    """One line an entry, such as `rename: modified old -> new (name)`."""

    def run(*args):
        entries = cli("log", *args, "--json").events
        for entry in entries:
            validate("log_entry", entry)
        return list(map(_brief, entries))

    return run


def _brief(entry):
    sides = [entry[side] for side in ("before", "after") if entry[side]]
    names = " -> ".join(dict.fromkeys(side["name"] for side in sides))
    notes = [*entry.get("changes", ()), *filter(None, [entry.get("reason")])]
    notes += [f"from {sides[0]['file']}"] * (sides[0]["file"] != sides[-1]["file"])
    notes += [f"out of {each['name']}" for each in entry.get("extractedFrom", ())]
    notes += [f"into {each['name']}" for each in entry.get("inlinedInto", ())]
    return f"{entry['subject']}: {entry['kind']} {names}" + f" ({', '.join(notes)})" * bool(notes)
