from tests.languages.table import language_tests

SOURCE = """
    ====
    Shop
    ====

    It sells tea and cake.

    Install
    =======

    Run this::

        if ready:
            ring()
        close()

    ----

    From source
    -----------

    Build it.

    Stock
    =====

    ===  ===
    tea  two
    ===  ===
"""

SYMBOLS = [
    "Section Shop",
    "Section Shop.Install",
    "Section Shop.Install.From source",
    "Section Shop.Stock",
]

EDITS = {
    "a word": ("cake", "pie", ["modified Shop: body"]),
    "wrapping": ("and cake", "and\ncake", ["modified Shop: format"]),
    "a longer underline": ("Stock\n=====", "Stock\n=========", ["modified Shop.Stock: format"]),
    "indentation in code": ("    close", "        close", ["modified Shop.Install: body"]),
    "a new section": ("Stock\n", "Hours\n=====\n\nDaily.\n\nStock\n", ["added Shop.Hours"]),
}

TestRst = language_tests("shop.rst", SOURCE, SYMBOLS, EDITS)
