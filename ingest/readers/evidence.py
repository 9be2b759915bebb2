"""Go back to a file for what stands at its sources."""

from collections.abc import Sequence

from ...model.base import Source
from ...model.evidence import Cutting
from ..document import Document
from .characters import decode
from .containers.members import Allowance
from .containers.zip_archive import is_gzip, read_gzip, read_zip
from .formats import has_pages, holds_a_zip, is_picture, is_web_page, mail_in

_MOST_LINES = 400
_LONGEST_LINE = 10_000


def cut(data: bytes, _name: str, sources: Sequence[Source]) -> dict[Source, Cutting]:
    """Pictures from pages and lines from text. Word, Excel, a web page and an e-mail's body give neither."""
    members: dict[str, list[Source]] = {}
    for source in sources:
        members.setdefault(source.file, []).append(source)
    found: dict[Source, Cutting] = {}
    for file, own in members.items():
        # Two members of one name cannot be told apart, and the wrong one must not be shown.
        if len(contents := _named(file, data, file.partition("/")[0], Allowance())) == 1:
            found |= _cuttings(contents[0], file, own)
    return found


def _named(wanted: str, data: bytes, file: str, allowance: Allowance) -> list[bytes]:
    if file == wanted:
        return [data]
    found: list[bytes] = []

    def look_in(content: bytes, name: str) -> Document:
        if name != file and f"{wanted}/".startswith(f"{name}/"):
            found.extend(_named(wanted, content, name, allowance))
        return Document(name)

    if holds_a_zip(data):
        read_zip(data, file, look_in, allowance)
    elif is_gzip(data):
        read_gzip(data, file, look_in, allowance)
    elif mail := mail_in(data, file, allowance):
        for content, name in mail.files(file):
            look_in(content, name)
    elif has_pages(data) and not is_picture(data):
        from .pdf.text_or_ocr import attached_to

        for name, content in attached_to(data, file):
            look_in(content, f"{file}/{name}")
    return found


def _cuttings(data: bytes, file: str, sources: list[Source]) -> dict[Source, Cutting]:
    if holds_a_zip(data) or mail_in(data, file, Allowance()):
        return {}
    if has_pages(data):
        from .pdf.evidence_crops import cuttings
        from .pdf.text_or_ocr import pages_of

        with pages_of(data, file, is_picture=is_picture(data)) as pages:
            return cuttings(pages, sources)
    text = decode(data)
    if text is None or is_web_page(text):
        return {}
    lines = list(enumerate(text.split("\n"), 1))

    def cutting(first: int, last: int) -> Cutting:
        own = lines[first - 1 : last][:_MOST_LINES]
        return Cutting(lines=tuple((number, line[:_LONGEST_LINE]) for number, line in own), last=len(lines))

    return {source: cutting(*source.lines) for source in sources if source.lines}
