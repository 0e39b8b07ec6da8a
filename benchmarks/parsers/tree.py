"""A digest of each file's tree, by Python's own parser. Docstrings are left out."""

import ast
import hashlib
import sys
from pathlib import Path

for line in sys.stdin:
    try:
        tree = ast.parse(Path(line.rstrip("\n")).read_bytes())
    except (SyntaxError, ValueError):
        print("!")
        continue
    for node in ast.walk(tree):
        holders = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
        if isinstance(node, holders) and ast.get_docstring(node) is not None:
            del node.body[0]
    print(hashlib.sha256(ast.dump(tree).encode()).hexdigest())
