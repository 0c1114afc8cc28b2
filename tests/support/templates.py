"""The English templates that the source passes to `tr` and `mark`."""

import ast
from pathlib import Path


def templates(path: Path) -> list[str]:
    found = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "mark"):
            first = node.args[0]
            options = [first.body, first.orelse] if isinstance(first, ast.IfExp) else [first]
            found += [option.value for option in options if isinstance(option, ast.Constant)]
    return found
