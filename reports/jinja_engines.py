"""Jinja, set up for each format and for users' own templates."""

import os
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, cast

from jinja2 import Environment, FunctionLoader, StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from ..model.dates import spoken
from ..model.errors import UnreadableError
from .long_texts.side_by_side import sides_of
from .phrases import counted, excerpt, listed, moment, signed, when_due
from .safe_text import Safe, Terminal, markdown, markdown_redline, printable

_FILTERS: dict[str, Callable[..., object]] = {
    "spoken": spoken,
    "listed": listed,
    "counted": counted,
    "excerpt": excerpt,
    "moment": moment,
    "signed": signed,
    "when_due": when_due,
}


def fill(name: str, context: Mapping[str, object], *, colour: bool = False, width: int = 100) -> str:
    """One of the built-in templates. Every value is escaped for the format that its name ends in."""
    return _engine(name.split(".")[1], colour, width).get_template(name).render(context)


def fill_own(path: str | os.PathLike[str], context: Mapping[str, object]) -> str:
    """A user's template, in the sandbox. Values are escaped if it is HTML or XML, by its name or content."""
    name = os.fspath(path)
    try:
        source = Path(path).read_text("utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise UnreadableError(
            name, f"cannot read the template: {getattr(error, 'strerror', 'not UTF-8')}"
        ) from error
    is_markup = bool({".html", ".htm", ".xml"} & set(Path(name.lower()).suffixes)) or "</" in source
    engine = ImmutableSandboxedEnvironment(
        autoescape=is_markup, undefined=StrictUndefined, finalize=_shown, keep_trailing_newline=True
    )
    _add_filters(engine, _FILTERS)
    try:
        return engine.from_string(source).render(context)
    except TemplateSyntaxError as error:
        raise UnreadableError(name, f"line {error.lineno}: {error.message}") from error
    except Exception as error:  # A template is a program, and can fail in any way.
        raise UnreadableError(name, f"the template failed: {error}") from error


@cache
def _engine(kind: str, colour: bool, width: int) -> Environment:
    engine = Environment(
        loader=FunctionLoader(
            lambda name: (files("circdiff.reports") / "templates" / name).read_text("utf-8")
        ),
        autoescape=kind in ("html", "xml"),
        finalize=markdown if kind == "md" else _shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    terminal = Terminal(colour=colour, width=width)
    own = {
        "style": terminal.style,
        "then": terminal.join,
        "wrap": terminal.wrap,
        "table": terminal.table,
        "own": Safe,
        "sides": sides_of,
    }
    _add_filters(engine, _FILTERS | own | {"redline": markdown_redline if kind == "md" else terminal.redline})
    return engine


def _add_filters(engine: Environment, filters: Mapping[str, Callable[..., object]]) -> None:
    cast("dict[str, Any]", engine.filters).update(filters)  # pyright: ignore[reportUnknownMemberType]


def _shown(value: object) -> str:
    return value if isinstance(value, Markup) else printable(value)
