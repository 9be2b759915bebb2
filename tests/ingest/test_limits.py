"""Past a limit the refusal names it, and comes before the work. Below it, nothing is lost."""

import io
import os
import zlib
from email.message import EmailMessage

import docx
import openpyxl
import pytest
from circdiff.model import limits
from circdiff.model.limits import MEGABYTE, Limit
from drawn import pdf
from made import BASICS, OLD, ROOT, changes, edited, letter, read, read_all, run
from PIL import Image
from saved_as import FORMATS, saved, zipped

resource = pytest.importorskip("resource", reason="this system cannot cap a process")


def capped():
    """Far more than a refusal needs, and far less than reading these files would."""
    resource.setrlimit(resource.RLIMIT_DATA, (700 * MEGABYTE,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def zeros(megabytes):
    packer = zlib.compressobj()
    return b"".join(packer.compress(bytes(MEGABYTE)) for _ in range(megabytes)) + packer.flush()


def one_page(stream, *, head=b"", resources=b"", more=b""):
    return (
        b"%%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n"
        b"2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n"
        b"3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<<%s>>>> endobj\n"
        b"4 0 obj <<%s/Length %d>> stream\n%s\nendstream endobj\n%s"
        b"trailer <</Root 1 0 R>>\n%%%%EOF\n"
    ) % (resources, head, len(stream), stream, more)


def vast_picture_in_a_pdf():
    image = b"/Subtype/Image/Width 40000/Height 40000/ColorSpace/DeviceGray/BitsPerComponent 8/Length 1"
    more = b"5 0 obj <<%s>> stream\n0\nendstream endobj\n" % image
    return one_page(b"595 0 0 842 0 0 cm /I Do", resources=b"/XObject<</I 5 0 R>>", more=more)


def picture(side):
    out = io.BytesIO()
    Image.new("1", (side, side)).save(out, "PNG")
    return out.getvalue()


def zip_that_claims(megabytes):
    data = bytearray(zipped({"a.txt": OLD}))
    size = data.rindex(b"PK\x01\x02") + 24
    data[size : size + 4] = (megabytes * MEGABYTE).to_bytes(4, "little")
    return data


def zips(depth):
    return zipped({"inner": zips(depth - 1)}) if depth else OLD


def mail(attachments):
    message = EmailMessage()
    message.set_content("Attached.")
    for number in range(attachments):
        message.add_attachment(b"x", "application", "pdf", filename=f"{number}.pdf")
    return message.as_bytes()


def word_tables(depth):
    inner = document = docx.Document()
    for _ in range(depth):
        inner = inner.add_table(1, 1).cell(0, 0)
    inner.text = "5 MT"
    return saved(document)


def merged_workbook(cells):
    book = openpyxl.Workbook()
    book.active["A1"] = "Symbol"
    book.active.merged_cells.add(cells)
    return saved(book)


def office(name, megabytes):
    return zipped({"[Content_Types].xml": "", name: " " * megabytes * MEGABYTE})


def page(body):
    return f"<html><body>{body}"


OVER = {
    "text": (limits.TEXT_SIZE, lambda: "word\n" * 5 * MEGABYTE),
    "web page": (limits.MARKUP_SIZE, lambda: page("<p>word" * 8 * MEGABYTE)),
    "Word markup": (limits.MARKUP_SIZE, lambda: office("word/document.xml", 51)),
    "workbook markup": (limits.MARKUP_SIZE, lambda: office("xl/workbook.xml", 51)),
    "pages": (limits.PAGES, lambda: pdf(*[lambda _: None] * 3001)),
    "picture": (limits.PIXELS, lambda: picture(12_500)),
    "picture that Pillow refuses": (limits.PIXELS, lambda: picture(14_000)),
    "picture in a PDF": (limits.PIXELS, vast_picture_in_a_pdf),
    "shapes": (limits.PAGE_CONTENT, lambda: one_page(b"0 0 m 9 0 l S\n" * 200_001)),
    "ZIP members": (limits.MEMBERS, lambda: zipped({f"{n}.txt": "" for n in range(1001)})),
    "e-mail attachments": (limits.MEMBERS, lambda: mail(1001)),
    "ZIP expansion": (limits.EXPANSION, lambda: zip_that_claims(501)),
    "PDF expansion": (limits.EXPANSION, lambda: one_page(zeros(800), head=b"/Filter/FlateDecode")),
    "ZIPs in ZIPs": (limits.DEPTH, lambda: zips(5)),
    "HTML tables in tables": (limits.NESTING, lambda: page("<table><tr><td>x" * 21)),
    "Word tables in tables": (limits.NESTING, lambda: word_tables(21)),
    "elements": (limits.ELEMENTS, lambda: page("<div>" * 100_000 + "x")),
    "HTML span": (limits.SPAN, lambda: page("<table><tr><td colspan=999999999>x")),
    "workbook span": (limits.SPAN, lambda: merged_workbook("A1:XFD1048576")),
    "tabs": (limits.SPAN, lambda: BASICS + "x\t" * 1001),
    "commas": (limits.SPAN, lambda: ("x," * 1001 + "\n") * 3),
    "HTML cells": (limits.CELLS, lambda: page("<table><tr><td colspan=1000>x" + "<tr><td>x" * 1001)),
    "workbook cells": (limits.CELLS, lambda: merged_workbook("A1:Z1048576")),
    "line": (limits.CELL_LENGTH, lambda: "word " * MEGABYTE),
    "paragraph": (limits.CELL_LENGTH, lambda: letter(("word " * 15 + "\n") * 3000)),
    "HTML cell": (limits.CELL_LENGTH, lambda: page("<table><tr><td>Packing<td>" + "word " * 50_000)),
    "clause over many rows": (limits.CELL_LENGTH, lambda: BASICS + ("\t" + "word " * 200 + "\n") * 300),
}


def assert_refused(path, limit):
    done = run("parse", path, preexec_fn=capped, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.strip().endswith(f"{path}: it is over the limit of {limit}")


@pytest.mark.parametrize("what", OVER)
def test_refusal_names_the_limit_under_a_cap_on_memory_and_time(tmp_path, what):
    limit, make = OVER[what]
    (path := tmp_path / "over").write_bytes(data.encode() if isinstance(data := make(), str) else data)
    assert_refused(path, limit)


def test_file_is_refused_by_its_size_without_being_read(tmp_path):
    with (path := tmp_path / "over").open("wb") as file:
        file.truncate(4000 * MEGABYTE)
    assert_refused(path, limits.FILE_SIZE)


def test_endless_stream_is_refused():
    assert_refused("/dev/zero", limits.FILE_SIZE)


def test_every_limit_is_tested_and_in_the_manual():
    stated = {one for one in vars(limits).values() if isinstance(one, Limit)}
    assert stated == {limit for limit, _ in OVER.values()} | {limits.FILE_SIZE, limits.CONVERSION_TIME}
    manual = (ROOT / "docs" / "formats.md").read_text("utf-8")
    assert [str(one) for one in stated if f"| {one.most:,} | {one.of_what}" not in manual] == []


def test_files_at_a_limit_are_read():
    assert read(zips(4)).number == "EXMX/OPS/014/2025"
    assert len(read_all(zipped({"a.txt": OLD} | {f"{n}.txt": "" for n in range(999)}))) == 1
    assert read(page("<div>" * 247 + "".join(f"<p>{line}" for line in letter("Moving.").split("\n")))).number


@pytest.mark.parametrize("format", ["text", "HTML", "DOCX", "CSV"])
def test_one_word_is_found_in_a_clause_of_the_greatest_length(format):
    long = "Delivery Logic\t" + "bars are sealed, weighed and kept. " * 2800
    old, new = (
        FORMATS[format](edited(OLD, "Delivery Logic\t", f"{long}{who} pays. {long[15:]}"))
        for who in ("The buyer", "The seller")
    )
    (change,) = changes(old, new)
    assert [(run.op, run.text.strip()) for run in change.redline if run.op != "same"] == [
        ("removed", "buyer"),
        ("added", "seller"),
    ]


@pytest.mark.parametrize(
    "filler",
    ["4% ", "from ", "margin ", "EXMX/OPS/7/2025 ", "May 2025, ", "<b ", "**", "(", "1,", "Gold and "],
)
def test_change_is_read_after_one_very_long_line(filler):
    stated = "The initial margin of Gold is raised from 4% to 8%."
    (one,) = read(letter(f"{filler * (60_000 // len(filler))}\n\n{stated}")).amendments
    assert (one.field, one.old.text, one.new.text) == ("initial_margin", "4%", "8%")
