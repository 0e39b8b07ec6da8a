from tests.languages.table import language_tests

SOURCE = r"""
    name: corner shop
    owner: 'it''s me'
    path: 'a\tb'
    late: no
    hours:
      open: 8
      days:
        - first: monday
          last: friday

    # What the till runs.
    script: |
      if ready; then
        ring
      fi
    about: >
      Sells tea
      and cake.
    "size": {width: 2}
"""

SYMBOLS = [
    "Key name",
    "Key owner",
    "Key path",
    "Key late",
    "Key hours",
    "Key hours.open",
    "Key hours.days",
    "Key script",
    "Key about",
    "Key size",
    "Key size.width",
]

EDITS = {
    "a value": ("8", "9", ["modified hours.open: body"]),
    "quotes": ("corner shop", '"corner shop"', ["modified name: format"]),
    "an escaped quote": ("'it''s me'", '"it\'s me"', ["modified owner: format"]),
    "quotes that make an escape": (r"'a\tb'", r'"a\tb"', ["modified path: body"]),
    "a number made a string": ("8", "'8'", ["modified hours.open: body"]),
    "a boolean made a string": ("late: no", "late: 'no'", ["modified late: body"]),
    "a wrapped string": ("corner shop", "corner\n  shop", ["modified name: format"]),
    "a refolded block": ("tea\n  and", "tea and", ["modified about: format"]),
    "indentation in a block": ("    ring", "  ring", ["modified script: body"]),
    "nesting": ("      last", "    - last", ["modified hours.days: body"]),
    "a comment after a mapping": ("the till", "it", ["modified script: doc"]),
    "a new key": ("  open: 8\n", "  open: 8\n  close: 18\n", ["added hours.close"]),
    "a new last key": ("friday\n", "friday\n  close: 18\n", ["added hours.close"]),
}

TestYaml = language_tests("shop.yaml", SOURCE, SYMBOLS, EDITS)
