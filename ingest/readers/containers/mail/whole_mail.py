"""Make a document of a mail: its own text, the mails that it quotes, its pictures and its files."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from .....model.base import Caution, Source
from .....model.errors import UnreadableError
from ....document import Block, Document, Envelope, Paragraph, text_of
from ..members import ReadMember, is_clutter, unread_attachment
from .bodies_and_files import Attached, Body, Mail
from .inline_pictures import with_pictures_in_place
from .threads import Line, messages_in

_QUOTE_OR_TABLE = re.compile(r"<(/?)(blockquote|table)\b[^<>]*>", re.I)
# Paragraphs that no writer can type, to carry a quotation's ends through the reader of HTML.
_OPENS, _CLOSES = "\U000f0001", "\U000f0002"


def read_mail(mail: Mail, file: str, read: ReadMember) -> Document:
    """Whatever cannot be read is named in a warning, and the rest is still read."""
    mail, document = with_pictures_in_place(mail), Document(file, envelope=mail.envelope)
    document.warnings += [_unread(file, cause) for cause in dict.fromkeys(mail.unread)]
    for body in _joined(mail.bodies):
        try:
            _add_body(document, body, read)
        except UnreadableError as error:
            document.warnings.append(_unread(file, error.cause))
            _add_body(document, Body(body.plain, "plain"), read)
    for attached in mail.attached:
        try:
            _attach(document, attached, read)
        except UnreadableError as error:
            named = UnreadableError(f"{file}/{attached.name}", error.cause)
            document.warnings.append(unread_attachment(named))
    return document


def _unread(file: str, cause: str) -> Caution:
    return Caution(code="unread_content", message=f"{file} was not read in full: {cause}.")


def _joined(bodies: Sequence[Body]) -> Iterator[Body]:
    """A text that was cut where a file was attached is one again. One that was sent twice is read once."""
    distinct = {" ".join(one.text.split()): one for one in bodies if one.text.strip()}
    for kind, run in groupby(distinct.values(), key=lambda one: one.kind):
        if kind == "plain":
            yield Body("\n".join(one.text for one in run), kind)
        else:
            yield from run


def _attach(document: Document, attached: Attached, read: ReadMember) -> None:
    name, content = f"{document.file}/{attached.name}", attached.content
    if isinstance(content, UnreadableError):
        raise content
    if isinstance(content, Mail):
        document.attachments.append(read_mail(content, name, read))
    elif attached.is_inline:
        from ...embedded_pictures import read_picture

        blocks, warnings = read_picture(content, Source(file=document.file, part=f"picture {attached.name}"))
        (document.quoted or [document])[-1].blocks += blocks
        document.warnings += warnings
    elif not is_clutter(attached.name):
        document.attachments.append(read(content, name))


def _add_body(document: Document, body: Body, read: ReadMember) -> None:
    if body.kind == "plain":
        lines = [Line(*one) for one in enumerate(body.text.split("\n"))]
        messages = [
            (envelope, _blocks(_in_their_places(own).encode(), document, read))
            for envelope, own in messages_in(lines, document.envelope)
        ]
    else:
        data = f"<html>{_with_quotes_marked(body.text)}".encode() if body.kind == "html" else None
        blocks = _blocks(data or body.text.encode("latin-1"), document, read)
        messages = _messages_among(blocks, document.envelope)
    document.blocks += messages[0][1]
    document.quoted += [Document(document.file, own, envelope=envelope) for envelope, own in messages[1:]]


def _blocks(data: bytes, document: Document, read: ReadMember) -> list[Block]:
    if not data.decode("utf-8", "replace").strip():
        return []
    text = read(data, document.file)
    document.warnings += text.warnings
    document.attachments += text.attachments
    document.quoted += text.quoted
    return text.blocks


def _in_their_places(lines: Sequence[Line]) -> str:
    """Each line keeps its number in the mail's text."""
    texts = dict(lines)
    return "\n".join(texts.get(place, "") for place in range(max(texts, default=0) + 1))


def _with_quotes_marked(markup: str) -> str:
    """Only a quoted mail is marked: a blockquote with no more to it is an indented passage."""
    tables, quotes = 0, list[bool]()

    def marked(tag: re.Match[str]) -> str:
        nonlocal tables
        if tag[2].lower() == "table":
            tables += -1 if tag[1] else 1
        elif not tag[1]:
            quotes.append(tables <= 0 and bool(re.search(r"cite|[_-]quote", tag[0])))
            return f"<p>{_OPENS}</p>{tag[0]}" if quotes[-1] else tag[0]
        elif quotes and quotes.pop() and tables <= 0:
            return f"{tag[0]}<p>{_CLOSES}</p>"
        return tag[0]

    return _QUOTE_OR_TABLE.sub(marked, markup)


def _messages_among(
    blocks: Sequence[Block], envelope: Envelope | None
) -> list[tuple[Envelope | None, list[Block]]]:
    lines: list[Line] = []
    depth = 0
    for place, block in enumerate(blocks):
        if isinstance(block, Paragraph) and block.text in (_OPENS, _CLOSES):
            depth += 1 if block.text == _OPENS else -1
        else:
            lines += [Line(place, "> " * depth + text) for text in text_of([block]).split("\n")]
    messages = messages_in(lines, envelope)
    # A table cannot be divided, so it goes to the last message that has a line of it.
    owners = {line.place: number for number, one in enumerate(messages) for line in one.lines}
    return [
        (one.envelope, [block for place, block in enumerate(blocks) if owners.get(place) == number])
        for number, one in enumerate(messages)
    ]
