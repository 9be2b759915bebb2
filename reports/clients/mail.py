"""A notice as HTML to paste into a mail: inline styles, tables for layout, and nothing from outside."""

from collections.abc import Iterator, Sequence
from html import unescape

from markupsafe import Markup

from ...model.clients import Notice
from ...model.dates import spoken
from ...model.errors import CircdiffError
from ..jinja_engines import fill
from ..safe_text import printable
from .own_template import filled


class _Block:
    """A list that a template can loop over, or show whole in the usual layout."""

    def __init__(self, name: str, items: Sequence[object]) -> None:
        self._items, self._html = items, Markup(fill("mail/block.html.j2", {"name": name, "items": items}))

    def __iter__(self) -> Iterator[object]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __html__(self) -> str:
        return self._html


def as_mail(notice: Notice, own_template: str = "") -> str:
    """Raises CircdiffError if the firm's own template fails, or leaves out a change or its circular."""
    changes = [{"words": printable(one.words), "source": printable(one.source)} for one in notice.changes]
    paragraphs = {"opening": notice.opening, "closing": notice.closing, "disclaimer": notice.disclaimer}
    context = {
        "firm": printable(notice.firm),
        "title": printable(notice.title),
        "date": spoken(notice.date),
        "changes": _Block("changes", changes),
        **{name: _Block(name, list(map(printable, own))) for name, own in paragraphs.items()},
    }
    if not own_template:
        return fill("mail/notice.html.j2", {name: _as_markup(one) for name, one in context.items()})
    mail = filled(own_template, context)
    shown = unescape(mail).casefold()
    if not all(text.casefold() in shown for one in changes for text in one.values()):
        raise CircdiffError(
            "the mail template leaves out a change or its circular. Put {{ changes }} in it, or show "
            "change.words and change.source for each change in changes"
        )
    return mail


def _as_markup(value: object) -> object:
    return Markup(value) if isinstance(value, _Block) else value
