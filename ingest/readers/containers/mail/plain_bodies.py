"""Undo what mail programs do to plain text on its way."""

import binascii
import re

from .bodies_and_files import Attached, unreadable

_UUENCODED = re.compile(r"^begin [0-7]{3,4} (\S.*)\n((?:[ -`]*\n)*+)(end *$)?", re.M)
_SIGNED = re.compile(r"^-----BEGIN PGP SIGNED MESSAGE-----\n(?:\w+: .*\n)*", re.M)
_SIGNATURE = re.compile(r"^-----BEGIN PGP SIGNATURE-----\n[^-]*+(?:-----END PGP SIGNATURE-----)?", re.M)


def unflowed(text: str, drops_space: bool) -> str:
    """Joins the lines of format=flowed (RFC 3676), where a space at the end says that a line goes on."""
    lines: list[tuple[int, list[str]]] = []
    goes_on = False
    for line in text.split("\n"):
        depth = len(line) - len(line.lstrip(">"))
        words = line[depth:].removeprefix(" ")
        if not (goes_on and lines[-1][0] == depth and words):
            lines.append((depth, []))
        goes_on = words.endswith(" ") and words != "-- " and bool(words.strip())
        lines[-1][1].append(words[:-1] if goes_on and drops_space else words)
    return "\n".join("> " * depth + "".join(pieces) for depth, pieces in lines)


def without_uuencoded(text: str) -> tuple[str, list[Attached]]:
    """The text, and the files that stood in it between "begin" and "end"."""
    return _UUENCODED.sub("", text), [_uudecoded(one) for one in _UUENCODED.finditer(text)]


def without_armour(text: str) -> str:
    """Removes the lines that PGP puts around a text that it signs, and the dashes that it doubles."""
    if not _SIGNED.search(text):
        return text
    return re.sub(r"(?m)^- ", "", _SIGNATURE.sub("", _SIGNED.sub("", text)))


def _uudecoded(found: re.Match[str]) -> Attached:
    name = found[1].strip()
    if not found[3]:
        return unreadable(name, "it is cut off or corrupt")
    # A line's first character gives its length. Some programs pad it beyond that.
    lines = [line[: ((ord(line[0]) - 32 & 63) * 4 + 5) // 3] for line in found[2].split("\n") if line]
    try:
        return Attached(name, b"".join(map(binascii.a2b_uu, lines)))
    except binascii.Error:
        return unreadable(name, "it is cut off or corrupt")
