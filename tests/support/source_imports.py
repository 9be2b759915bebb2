"""What a module of the source imports."""

import ast

from made import ROOT


def imports_of(path):
    """Whole names, such as circdiff.model.base or lxml.etree."""
    package = ["circdiff", *path.relative_to(ROOT).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (one.name for one in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            yield from (".".join(filter(None, [*base, node.module, one.name])) for one in node.names)
