from tests.languages.table import language_tests

SOURCE = r"""
    name = 'shop'
    path = 'a\tb'

    [hours."week.days"]
    open = 8 # Early.
    days = ["monday", "friday"]

    # One for each till.
    [[till]]
    id = 1

    [[till]]
    id = 2
"""

SYMBOLS = [
    "Key name",
    "Key path",
    'Key hours."week.days"',
    'Key hours."week.days".open',
    'Key hours."week.days".days',
    "Key till",
    "Key till.id",
    "Key till",
    "Key till.id",
]

HOURS = 'hours."week.days"'

EDITS = {
    "a value": ("8", "9", [f"modified {HOURS}.open: body"]),
    "quotes": ("'shop'", '"shop"', ["modified name: format"]),
    "quotes that make an escape": (r"'a\tb'", r'"a\tb"', ["modified path: body"]),
    "a wrapped list": (' "friday"]', '\n  "friday",\n]', [f"modified {HOURS}.days: format"]),
    "a comment on a key": ("Early", "Late", [f"modified {HOURS}.open: doc"]),
    "a comment above a table": ("each till", "a till", ["modified till: doc"]),
    "a new key": ('"friday"]\n', '"friday"]\nclose = 18\n', [f"added {HOURS}.close"]),
    "one table of an array": ("id = 2", "id = 3", ["modified till.id: body"]),
}

TestToml = language_tests("shop.toml", SOURCE, SYMBOLS, EDITS)
