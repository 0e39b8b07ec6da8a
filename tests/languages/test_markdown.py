from tests.languages.table import language_tests

SOURCE = """
    ---
    title: Shop
    ---

    # Shop

    It sells *tea* and cake.

    ## Install ##

    ```python
    # Not a heading.
    if ready:
        ring("a  b")
    ```

    > ## Nor this

    Stock
    -----

    * tea
      * green

    |a|b|
    |-|-|
    |1|2|
"""

SYMBOLS = ["Section Shop", "Section Shop.Install", "Section Shop.Stock"]

EDITS = {
    "a word": ("cake", "pie", ["modified Shop: body"]),
    "front matter": ("title: Shop", "title: Store", ["modified (module): body"]),
    "wrapping": ("and cake", "and\ncake", ["modified Shop: format"]),
    "emphasis": ("*tea*", "_tea_", ["modified Shop: format"]),
    "bullets": ("* tea\n  *", "- tea\n  -", ["modified Shop.Stock: format"]),
    "a padded table": (
        "|a|b|\n|-|-|",
        "| a   | b   |\n| --- | --- |",
        ["modified Shop.Stock: format"],
    ),
    "a list's nesting": ("  * green", "* green", ["modified Shop.Stock: body"]),
    "indentation in code": ("    ring", "ring", ["modified Shop.Install: body"]),
    "space in code": ("a  b", "a b", ["modified Shop.Install: body"]),
    "a heading's style": ("Stock\n-----", "## Stock", ["modified Shop.Stock: format"]),
    "a new section": ("## Install", "## Hours\n\nDaily.\n\n## Install", ["added Shop.Hours"]),
    "a renamed section": ("# Shop", "# Store", ["modified Shop -> Store: name"]),
}

TestMarkdown = language_tests("shop.md", SOURCE, SYMBOLS, EDITS)
