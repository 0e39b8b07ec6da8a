from tests.languages.table import language_tests

SOURCE = """
    def merge(names: list[str] | str | None = None):
        return (ours | theirs).keys(), (low | high) & mask
"""

BODY = ["modified merge: body"]

EDITS = {
    "a wrapped annotation": (
        "list[str] | str | None",
        "(\n    list[str] | str | None\n)",
        ["modified merge: format"],
    ),
    "brackets before an operator": ("(low | high)", "low | high", BODY),
    "brackets before a dot": ("(ours | theirs).keys()", "ours | (theirs).keys()", BODY),
}

TestUnions = language_tests("merge.py", SOURCE, ["Function merge(names?) public"], EDITS)
