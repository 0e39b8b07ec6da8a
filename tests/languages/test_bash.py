from tests.languages.table import language_tests

SOURCE = """
    #!/bin/bash
    source lib/tax.sh

    LIMIT=3
    declare -r REGION=eu

    # Adds up.
    total() {
      local amount=0 $1 $2
      if [ "$1" = all ]; then
        rate_for "$1" 2>log
        echo "in  all" ${2:-a b}
      fi
      return 0
    }

    function _usage {
      cat <<-TEXT
    \tUsage.
    \tTEXT
      cat <<RAW
      Kept.
    RAW
    }

    total "$@"
"""

SYMBOLS = [
    "Constant LIMIT public",
    "Constant REGION public",
    "Function total() public",
    "Function _usage()",
]

BODY, FORMAT = ["modified total: body"], ["modified total: format"]

EDITS = {
    "a constant with a flag": ("=eu", "=us", ["modified REGION: body"]),
    "a local": ("amount=0", "amount=1", BODY),
    "space in a string": ("in  all", "in all", BODY),
    "space in an expansion": ("a b}", "a  b}", BODY),
    "space between words": ("$1 $2", "$1$2", BODY),
    "space in a test": ('" = all', '"=all', BODY),
    "space in a redirection": ("2>log", "2 >log", BODY),
    "return is no call": ("return 0", "exit 0", BODY),
    "a semicolon": ("; then", "\n  then", FORMAT),
    "a backslash": ('rate_for "', 'rate_for \\\n      "', FORMAT),
    "the function keyword": ("total() {", "function total {", FORMAT),
    "an indented heredoc": (
        "\tUsage.\n\tTEXT",
        "\t\tUsage.\n\t\tTEXT",
        ["modified _usage: format"],
    ),
    "a heredoc that keeps its indent": ("  Kept", "    Kept", ["modified _usage: body"]),
    "a comment": ("Adds up", "Sums", ["modified total: doc"]),
    "the interpreter": ("/bin/bash", "/bin/sh", ["modified (module): body"]),
    "a new function": ("# Adds", "put() { :; }\n\n# Adds", ["added put"]),
    "a renamed function": ("_usage", "_help", ["modified _usage -> _help: name"]),
    "a call": (
        "rate_for",
        "fee",
        ["modified total: body, relations", "total +call fee", "total -call rate_for"],
    ),
    "a source": (
        "source lib/tax.sh",
        ". fees.sh",
        ["modified (module): body", "shop.sh +import fees.sh", "shop.sh -import lib/tax.sh"],
    ),
}

TestBash = language_tests("shop.sh", SOURCE, SYMBOLS, EDITS)
