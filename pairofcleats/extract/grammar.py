"""Loads grammars and their queries, once a process."""

from functools import cache
from importlib import import_module

import tree_sitter

from pairofcleats.extract.version import QUERIES


@cache
def load(grammar: str, queries: str) -> tuple[tree_sitter.Language, tree_sitter.Query]:
    package, _, function = grammar.partition(":")
    module = import_module(f"tree_sitter_{package}")
    language = tree_sitter.Language(getattr(module, function or "language")())
    source = "".join((QUERIES / f"{name}.scm").read_text("utf-8") for name in queries.split())
    return language, tree_sitter.Query(language, source)
