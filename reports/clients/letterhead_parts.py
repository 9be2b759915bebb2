"""The parts of a Word letterhead. It goes out to clients, so it may hold nothing that runs or is fetched."""

import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from typing import TypeAlias

from lxml import etree

from ...model.errors import UnreadableError
from ...model.limits import MEGABYTE, MEMBERS, Limit, naming

Element: TypeAlias = etree._Element  # pyright: ignore[reportPrivateUsage]

_UNPACKED = Limit(20, "MB for a letterhead when unpacked")
_TYPES = "[Content_Types].xml"
_NOT_WORD = "it is not a Word file (.docx) with no password. Open it in Word and save it as a Word document"
_STORY = re.compile(r"wordprocessingml\.(?:document\.main|header|footer)\+xml$")
_MACROS = re.compile(r"vbaProject|vbaData|macroEnabled", re.IGNORECASE)
_EMBEDDED = ("oleObject", "control", "package", "aFChunk")
_FETCHING_FIELD = re.compile(rb"\b(?:DDE|DDEAUTO|INCLUDETEXT)\s")


def read_parts(name: str, data: bytes) -> dict[str, bytes]:
    """A Word template (.dotx) becomes a document. Raises UnreadableError, naming the file and the cause."""
    try:
        with naming(name), zipfile.ZipFile(io.BytesIO(data)) as package:
            members = package.infolist()
            MEMBERS.check(len(members))
            _UNPACKED.check(sum(one.file_size for one in members) / MEGABYTE)
            parts = {one.filename: package.read(one) for one in members if not one.is_dir()}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError) as error:
        raise UnreadableError(name, _NOT_WORD) from error
    types = parts.get(_TYPES, b"")
    if _MACROS.search(" ".join([*parts, types.decode(errors="replace")])):
        raise UnreadableError(name, "it has macros. Save it as a Word document (.docx), which has none")
    if not re.search(rb"wordprocessingml\.(?:document|template)\.main", types):
        raise UnreadableError(name, _NOT_WORD)
    parts[_TYPES] = types.replace(b"wordprocessingml.template.main", b"wordprocessingml.document.main")
    for part in (one for one in parts if one.endswith(".rels")):
        for link in parsed(name, parts[part]):
            _check_link(name, link)
    for story in story_names(name, parts):
        if _FETCHING_FIELD.search(_field_codes(parsed(name, parts[story]))):
            raise UnreadableError(
                name, "it has a field that fetches text from elsewhere. Take that field out"
            )
    return parts


def story_names(name: str, parts: Mapping[str, bytes]) -> list[str]:
    """The body, the headers and the footers."""
    stories = (one for one in parsed(name, parts[_TYPES]) if _STORY.search(one.get("ContentType", "")))
    return [part for one in stories if (part := one.get("PartName", "").lstrip("/")) in parts]


def parsed(name: str, markup: bytes) -> Element:
    try:
        root = etree.fromstring(markup, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise UnreadableError(name, "it is damaged. Open it in Word and save it again") from error
    if getattr(root.getroottree().docinfo, "doctype", ""):
        raise UnreadableError(name, _NOT_WORD)
    return root


def serialised(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def zipped(parts: Mapping[str, bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        for name, content in parts.items():
            package.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def _check_link(name: str, link: Element) -> None:
    kind, target = link.get("Type", "").rpartition("/")[2], link.get("Target", "")
    if kind in _EMBEDDED:
        raise UnreadableError(name, "it has an embedded object. Put a picture in its place")
    # Word notes the template on the writer's own disk that a file was begun from.
    is_harmless = kind == "hyperlink" or (
        kind == "attachedTemplate" and re.match(r"file:///[A-Za-z]:", target)
    )
    if link.get("TargetMode") == "External" and not is_harmless:
        raise UnreadableError(
            name, f"it loads {target[:80]} from outside. Put it in the file, or take it out"
        )


def _field_codes(story: Element) -> bytes:
    simple = (value for one in story.iter("{*}fldSimple") for value in one.attrib.values())
    return " ".join(
        ["".join(one.text or "" for one in story.iter("{*}instrText")), *map(str, simple)]
    ).encode()
