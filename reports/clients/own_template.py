"""A firm's own HTML template: what it may hold, and running it within bounds."""

import re
from collections.abc import Iterator, Mapping, Sequence

from jinja2 import StrictUndefined, TemplateError, TemplateSyntaxError, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ...model.errors import CircdiffError

LONGEST_TEMPLATE = 200_000
_LONGEST_OUTPUT = 2_000_000
_MOST_NODES = 2000
# The sandbox keeps a template from the program, but not from running for ever. With no calls, arithmetic or
# assignments, and loops only over these lists and two deep, its work is bounded by its length.
_LISTS = ("changes", "opening", "closing", "disclaimer")
_FILTERS = ("upper", "lower", "title", "capitalize", "trim", "length")
_TESTS = ("odd", "even")
_PLAIN_NODES = (
    nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Const, nodes.If, nodes.CondExpr,
    nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not,
)  # fmt: skip
_ACTIVE = re.compile(r"<(script|iframe|frame|object|embed|link|form|base)\b", re.IGNORECASE)
_FETCHED = re.compile(
    r"""(?:\b(?:src|srcset|background|poster)\s*=|\burl\(|@import(?!\s*url))\s*+["']?+(?!data:image/)""", re.I
)


def filled(template: str, context: Mapping[str, object]) -> str:
    """Every value is escaped. Raises CircdiffError, with the line where there is one."""
    _check_markup(template)
    engine = ImmutableSandboxedEnvironment(autoescape=True, undefined=StrictUndefined)
    try:
        tree = engine.parse(template)
        if sum(1 for _ in _checked(tree, [])) > _MOST_NODES:
            raise CircdiffError("the mail template has too many placeholders")
        return "".join(_within_bounds(engine.from_string(tree).generate(context)))
    except TemplateSyntaxError as error:
        raise CircdiffError(
            f"the mail template has a fault on line {error.lineno}: {error.message}"
        ) from error
    except (TemplateError, TypeError, ValueError, RecursionError, SyntaxError) as error:
        raise CircdiffError(f"the mail template cannot be filled in: {error}") from error


def _check_markup(template: str) -> None:
    if len(template) > LONGEST_TEMPLATE:
        raise CircdiffError(f"the mail template is longer than the limit of {LONGEST_TEMPLATE:,} characters")
    if found := _ACTIVE.search(template):
        raise CircdiffError(f"the mail template has a <{found[1].lower()}> element, which a mail cannot have")
    if found := _FETCHED.search(template):
        line = template.count("\n", 0, found.start()) + 1
        raise CircdiffError(
            f"the mail template loads something from outside on line {line}. "
            "Put a picture in the template itself, as data:image/…"
        )


def _checked(parent: nodes.Node, loops: Sequence[str]) -> Iterator[nodes.Node]:
    for node in parent.iter_child_nodes():
        over = node.iter.name if isinstance(node, nodes.For) and isinstance(node.iter, nodes.Name) else None
        if not _is_allowed(node, over, loops):
            raise CircdiffError(
                f"the mail template goes beyond what is allowed on line {node.lineno}. It can have "
                f"placeholders, “if”, “for” over {', '.join(_LISTS)}, and the filters {', '.join(_FILTERS)}"
            )
        yield node
        yield from _checked(node, [*loops, over] if over else loops)


def _is_allowed(node: nodes.Node, over: str | None, loops: Sequence[str]) -> bool:
    if isinstance(node, nodes.For):
        hides_a_list = not isinstance(node.target, nodes.Name) or node.target.name in _LISTS
        return (
            over in _LISTS and over not in loops and len(loops) < 2 and not (node.recursive or hides_a_list)
        )
    if isinstance(node, nodes.Filter | nodes.Test):
        return node.name in (*_FILTERS, *_TESTS) and not (node.args or node.kwargs)
    return isinstance(node, _PLAIN_NODES)


def _within_bounds(pieces: Iterator[str]) -> Iterator[str]:
    length = 0
    for piece in pieces:
        length += len(piece)
        if length > _LONGEST_OUTPUT:
            raise CircdiffError(f"the mail template gives more than {_LONGEST_OUTPUT:,} characters")
        yield piece
