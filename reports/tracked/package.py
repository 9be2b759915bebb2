"""The parts of a Word file, zipped so that the same content gives the same bytes."""

import io
import zipfile
from collections.abc import Sequence

from markupsafe import Markup

from ..jinja_engines import fill
from .markup import legible

_PARTS = {
    "[Content_Types].xml": "types",
    "_rels/.rels": "package",
    "docProps/core.xml": "properties",
    "word/_rels/document.xml.rels": "parts",
    "word/document.xml": "document",
    "word/styles.xml": "styles",
    "word/settings.xml": "settings",
    "word/footer1.xml": "footer",
    "word/comments.xml": "comments",
}
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def packaged(
    title: str, body: str, comments: Sequence[str], *, is_tracked: bool = True, author: str = "circdiff"
) -> bytes:
    """`body` and `comments` are markup."""
    context = {"title": legible(title), "body": Markup(body), "comments": Markup("".join(comments))}
    context |= {"is_tracked": is_tracked, "author": legible(author)}
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        for name, template in _PARTS.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 0
            content = _DECLARATION + fill(f"word/{template}.xml.j2", context)
            package.writestr(member, content, zipfile.ZIP_DEFLATED)
    return out.getvalue()
