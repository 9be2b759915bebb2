"""Put a mail's pictures where its text calls for them, so that one in a cell is read in that cell."""

import base64
import html
import re
from dataclasses import replace

from .....model.limits import MARKUP_SIZE, MEGABYTE
from .bodies_and_files import Attached, Mail

_SOURCE = re.compile(r"""(<img\b[^<>]*?\ssrc\s*=\s*)("[^"]*"|'[^']*'|[^\s<>]+)""", re.I)


def with_pictures_in_place(mail: Mail) -> Mail:
    """A picture that the text calls for is no longer among the attached files."""
    addressed = [one for one in mail.attached if one.address]
    placed: list[Attached] = []
    size = 0

    def filled(tag: re.Match[str]) -> str:
        nonlocal size
        wanted = html.unescape(tag[2].strip("\"'"))
        picture = next((one for one in addressed if f"/{one.address}".endswith(f"/{wanted}")), None)
        if not picture or not isinstance(picture.content, bytes):
            return tag[0]
        placed.append(picture)
        MARKUP_SIZE.check((size := size + len(picture.content)) / MEGABYTE)
        return f'{tag[1]}"data:image/*;base64,{base64.b64encode(picture.content).decode()}"'

    bodies = [
        one._replace(text=_SOURCE.sub(filled, one.text)) if one.kind == "html" else one for one in mail.bodies
    ]
    return replace(mail, bodies=bodies, attached=[one for one in mail.attached if one not in placed])
