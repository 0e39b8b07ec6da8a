from tests.languages.table import language_tests

SOURCE = """
    {
      // The shop.
      "name": "corner  shop",
      "hours": {
        "open": 8,
        "days": {"first": "monday"}
      },
      "tags": [{"id": 1}, 2]
    }
"""

SYMBOLS = ["Key name", "Key hours", "Key hours.open", "Key hours.days", "Key tags"]

EDITS = {
    "a value": ("8", "9", ["modified hours.open: body"]),
    "a number made a string": ("8", '"8"', ["modified hours.open: body"]),
    "a deep key": ("first", "last", ["modified hours.days: body"]),
    "space in a string": ("corner  shop", "corner shop", ["modified name: body"]),
    "a wrapped list": ("}, 2]", "},\n    2\n  ]", ["modified tags: format"]),
    "a trailing comma": ("2]", "2,]", ["modified tags: format"]),
    "a comment": ("The shop", "A shop", ["modified name: doc"]),
    "a new last key": ('"monday"}', '"monday"},\n    "close": 18', ["added hours.close"]),
    "a removed key": ('    "open": 8,\n', "", ["removed hours.open"]),
}

TestJson = language_tests("shop.json", SOURCE, SYMBOLS, EDITS)
