"""Fuzz one of the parsers: python benchmarks/fuzz.py TARGET [SECONDS]

The targets are the functions below.

It stops at the first crash, or at an input that takes five seconds, and keeps that input in build/fuzz.
"""

import contextlib
import copy
import io
import re
import sys
import zipfile
from pathlib import Path

import atheris
from lxml import etree

with atheris.instrument_imports(include=["circdiff"]):
    from circdiff.compare import compare
    from circdiff.ingest import circulars, readers  # noqa: F401
    from circdiff.ingest.document import Document
    from circdiff.ingest.files import parse_bytes
    from circdiff.ingest.readers.containers.mail.mime import mail_of
    from circdiff.ingest.readers.containers.mail.rtf_bodies import body_of
    from circdiff.ingest.readers.containers.mail.whole_mail import read_mail
    from circdiff.ingest.readers.containers.mail.winmail import winmail_of
    from circdiff.ingest.readers.containers.members import Allowance
    from circdiff.ingest.readers.office.sheets.number_formats import shown_number, shown_text
    from circdiff.ingest.readers.office.sheets.ods import read_ods
    from circdiff.ingest.readers.office.sheets.xml_2003 import read_xml_spreadsheet
    from circdiff.ingest.readers.office.word.markup import tag
    from circdiff.ingest.readers.office.word.whole_file import read_flat_docx
    from circdiff.ingest.readers.text.html import read_html
    from circdiff.model.dates import find_dates, spoken
    from circdiff.model.errors import UnreadableError
    from circdiff.model.limits import LimitError
    from circdiff.model.quantities import figure_key, find_quantities
    from circdiff.model.vocabulary import default_vocabulary
    from circdiff.reports import render
    from circdiff.service.archive.readings import reading_of

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = [path.read_bytes() for path in sorted((ROOT / "samples").glob("*.txt"))]
WORD_READER = "".join(
    path.read_text() for path in sorted((ROOT / "ingest/readers/office/word").rglob("*.py"))
)
WORD_NAMES = ["w:p", "w:r", "w:t"] * 20 + sorted(
    set(re.findall(r"\b(?:w|m|a|c|v|o|r|wp|mc):\w+", WORD_READER))
)
WORD_VALUES = ["", "0", "1", "-1", "999999999", "begin", "separate", "end", "F0B3", "Symbol", "%1.%2", "5%"]
SHEET_READERS = "".join(
    (ROOT / "ingest/readers/office/sheets" / name).read_text() for name in ("ods.py", "xml_2003.py")
)
SHEET_NAMES = sorted(set(re.findall(r'(?<=["/])[A-Za-z][A-Za-z-]+(?=["/])', SHEET_READERS)))
SHEET_VALUES = [
    "",
    "0",
    "1",
    "-1",
    "3",
    "8.25",
    "999999999",
    "true",
    "collapse",
    "Number",
    "DateTime",
    "0.0%",
]
VOCABULARY = default_vocabulary()
EARLIER = parse_bytes(SAMPLES[0], "earlier", VOCABULARY)
PIECES = [
    "\t", "\n\n", "\f", "    ", "|---|", "<table><tr><td colspan=2>", "</td></tr></table>", "<sup>", "**",
    "~~", " from ", " to ", " instead of ", " respectively", " should be read as ", " is deferred to ",
    " except ", " is revised ", " withdrawn", " until ", " all variants of Gold", " onwards",
    "Existing\tRevised", "EXMX/OPS/7/2025", "4%", "1,20,000 kg", "Rs. ", " lakh", " crore", "twenty-five",
    " (5) ", " per ", "T+1", "9.30 a.m.", "²", "İ", "ſ", "May 2025", "31 December 2099", "29/02/2024",
    "Sept-25", "1st", "Launch Month\tExpiry Month", "Annexure 1", "Symbol:\n", "Notice No",
    " Date : ", "1/4 ",
    "#,##0.00", "?/?", "[h]:mm", "[>=1]", "E+0", "d-mmm-yy", "General", ".a{", "li:before{content:",
    "counter(", "display:table", "font:", "color:", "var(--a)", "@media (", "<math><mfrac>", "<select>",
    "<img src=data:", "<script>", "<col span=", "<nav>",
]  # fmt: skip


def text(data: bytes) -> None:
    """A damaged file may be refused. One that is refused for a fault in our own code may not."""
    try:
        read = parse_bytes(data, "fuzzed", VOCABULARY)
    except UnreadableError as error:
        if error.cause.startswith("the file is corrupt") and not data.startswith(
            (b"PK", b"%PDF", b"II*", b"MM")
        ):
            raise
        return
    for circular in read:
        reading_of(circular, VOCABULARY)
    assert not any(pair.changes for pair in compare(read[-1], read[-1].but()).comparisons)
    for result in (read, compare(EARLIER, read)):
        render(result)
        render(result, "csv")


def letters(data: bytes) -> None:
    text(b"Circular No.: EXMX/OPS/9/2025\n\nJune 2, 2025\n\nUpdate\n\n" + data)


def quantities(data: bytes) -> None:
    words = data.decode("utf-8", "replace")
    for one in find_quantities(words):
        assert words[one.start : one.end] == one.value.text
        figure_key(one.value)
    VOCABULARY.key(words)


def dates(data: bytes) -> None:
    for one in find_dates(data.decode("utf-8", "replace")):
        assert [again.iso for again in find_dates(spoken(one.iso))] == [one.iso]


def cells(data: bytes) -> None:
    code = data.decode("utf-8", "replace")
    shown_text("5", code)
    for value in (0, 0.5, -8.25, 45720.75, 1e300, 1e-300):
        shown_number(value, code)


def pages(data: bytes) -> None:
    style, _, body = data.partition(b"\n")
    with contextlib.suppress(LimitError):
        read_html(b"<style>%b</style><ol><li class=a style='%b'>5%b" % (style, style, body), "fuzzed")


def word(data: bytes) -> None:
    """Each four bytes add an element that the reader knows, to a tree that is read as a Word file."""
    root = etree.Element(tag("w:document"))
    path = [etree.SubElement(root, tag("w:body"))]
    for high, low, setting, step in zip(*[iter(data)] * 4, strict=False):
        written = WORD_VALUES[setting % len(WORD_VALUES)]
        attributes = dict.fromkeys(map(tag, ("w:val", "w:id", "w:char", "w:fldCharType", "m:val")), written)
        name = WORD_NAMES[(high * 256 + low) % len(WORD_NAMES)]
        path.append(etree.SubElement(path[-1], tag(name), attributes))
        path[-1].text = written
        del path[max(1, len(path) - step % 3) :]
    kinds = ("officeDocument", "styles", "numbering", "footnotes")
    links = etree.Element("links")
    links.extend(etree.Element("link", Id=kind, Type=kind, Target="text") for kind in kinds)
    package = etree.Element(tag("pkg:package"))
    for name, content in (("text", root), ("_rels/.rels", links), ("_rels/text.rels", links)):
        part = etree.SubElement(package, tag("pkg:part"), {tag("pkg:name"): name})
        etree.SubElement(part, tag("pkg:xmlData")).append(copy.deepcopy(content))
    with contextlib.suppress(LimitError):
        read_flat_docx(etree.tostring(package), "fuzzed", readers.read_document)


def workbooks(data: bytes) -> None:
    """The first byte chooses a format. Each four after it add an element that its reader knows."""
    root = etree.Element("Workbook")
    path = [root]
    for high, low, setting, step in zip(*[iter(data[1:])] * 4, strict=False):
        written = SHEET_VALUES[setting % len(SHEET_VALUES)]
        attribute, name = (SHEET_NAMES[at % len(SHEET_NAMES)] for at in (high, low))
        path.append(etree.SubElement(path[-1], name, {attribute: written, "value": written}))
        path[-1].text = written
        del path[max(1, len(path) - step % 3) :]
    inner = "".join(etree.tostring(one, encoding="unicode") for one in root)
    # A count that is no number is rightly refused as corrupt.
    with contextlib.suppress(LimitError, UnreadableError, ValueError):
        if sum(data[:1]) % 2:
            sheet = (
                f"<Worksheet>{inner}<Table>{inner}<Row>{inner}<Cell>{inner}</Cell></Row></Table></Worksheet>"
            )
            read_xml_spreadsheet(f"<Workbook><Styles>{inner}</Styles>{sheet}</Workbook>", "fuzzed")
        else:
            row = f"<table-row>{inner}<table-cell>{inner}</table-cell></table-row>"
            body = f"<body><spreadsheet><table>{inner}{row}</table></spreadsheet></body>"
            with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
                archive.writestr("content.xml", f"<a><automatic-styles>{inner}</automatic-styles>{body}</a>")
            read_ods(packed.getvalue(), "fuzzed")


def mail(data: bytes) -> None:
    """The first byte chooses what the rest is: the text of a mail, or its headers and parts."""
    heads = (
        b"Content-Type: text/plain; format=flowed\n\nOn 2 June 2025, A wrote:\n> ",
        b"Content-Type: text/plain\n\nFrom: a@b\nSent: 2 June 2025\nSubject: ",
        b"Content-Type: text/plain\n\nbegin 644 a\n",
        b"Content-Type: multipart/alternative; boundary=b\n\n--b\n\n5\n--b\nContent-Type: ",
        b"Content-Type: application/pkcs7-mime\n\n0",
        b"Content-Disposition: attachment; filename*0*=",
    )
    with contextlib.suppress(LimitError):
        found = mail_of(heads[sum(data[:1]) % len(heads)] + data[1:], Allowance())
        read_mail(found, "fuzzed", lambda _, name: Document(name))


def outlook(data: bytes) -> None:
    """The bytes as an RTF body, as winmail.dat, and as a list of properties in one with a right checksum."""
    body_of("{\\rtf1" + data.decode("latin-1"))
    listed = b"\x01\x03\x90\x06\x00" + len(data).to_bytes(4, "little") + data
    with contextlib.suppress(LimitError):
        for rest in (data, listed + (sum(data) & 0xFFFF).to_bytes(2, "little")):
            winmail_of(b"\x78\x9f\x3e\x22\0\0" + rest, Allowance())


if __name__ == "__main__":
    target = {
        one.__name__: one
        for one in (text, letters, quantities, dates, cells, pages, workbooks, mail, outlook, word)
    }[sys.argv[1]]
    (corpus := ROOT / "build" / "fuzz" / sys.argv[1]).mkdir(parents=True, exist_ok=True)
    paragraphs = [paragraph for sample in SAMPLES for paragraph in sample.split(b"\n\n")]
    for number, seed in enumerate(SAMPLES + paragraphs if target is text else paragraphs):
        (corpus / f"seed-{number}").write_bytes(seed)
    spelt = ("".join(f"\\x{byte:02x}" for byte in piece.encode()) for piece in PIECES)
    (words := corpus.with_name("pieces")).write_text("".join(f'"{piece}"\n' for piece in spelt))
    options = {
        "max_total_time": sys.argv[2] if sys.argv[2:] else 300,
        "timeout": 5,
        "max_len": 4096 if target is text else 600,
        "dict": words,
        "artifact_prefix": f"{corpus}-",
    }
    atheris.Setup(
        [sys.argv[0], *(f"-{name}={value}" for name, value in options.items()), str(corpus)], target
    )
    atheris.Fuzz()
