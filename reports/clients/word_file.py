"""A notice as a Word file, on the firm's letterhead or on a plain page."""

from ...model.clients import Notice
from ...model.dates import spoken
from ..tracked.markup import Markup
from ..tracked.package import packaged
from .letterhead import Letterhead, Line

_STYLES = {"title": "Title", "change": "Kept", "source": "LastNote", "small": "Note", "plain": "Normal"}


def as_word(notice: Notice, letterhead: Letterhead | None = None) -> bytes:
    """What the letterhead has no place for stands round the changes, save the firm's name."""
    parts = {
        "title": [Line(notice.title, "title")],
        "date": [Line(spoken(notice.date))],
        "opening": [Line(one) for one in notice.opening],
        "changes": [
            line for one in notice.changes for line in (Line(one.words, "change"), Line(one.source, "source"))
        ],
        "closing": [Line(one) for one in notice.closing],
        "disclaimer": [Line(one, "small") for one in notice.disclaimer],
    }
    placed = letterhead.placeholders - {"changes"} if letterhead else set[str]()
    lines = [line for name, own in parts.items() if name not in placed for line in own]
    if letterhead:
        texts = {name: "\n\n".join(line.text for line in own) for name, own in parts.items()}
        return letterhead.filled(lines, texts | {"firm": notice.firm})
    markup = Markup()
    firm = markup.text(notice.firm, "Subtitle") if notice.firm else ""
    body = "".join(markup.text(line.text, _STYLES[line.kind]) for line in lines)
    return packaged(notice.title, firm + body, [], is_tracked=False, author=notice.firm)
