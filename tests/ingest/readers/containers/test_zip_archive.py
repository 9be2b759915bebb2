import gzip
import io
import struct
import zipfile
import zlib

import pytest
from circdiff.model import CircdiffError
from made import LEVY, NEW, OLD, changes, codes, read
from saved_as import zipped


def packed(members, method=zipfile.ZIP_STORED):
    with zipfile.ZipFile(out := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def patched(data, offset, value):
    """With one field changed in the last entry of the list of members."""
    at = data.rindex(b"PK\x01\x02") + offset
    return data[:at] + value + data[at + len(value) :]


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_member_is_read_whatever_packed_it(method):
    assert changes(NEW, packed({"c.txt": NEW}, method)) == []


@pytest.mark.lowest
def test_deflate64_is_read():
    # Without runs of 258 bytes, Deflate is valid Deflate64.
    data = patched(packed({"c.txt": NEW}, zipfile.ZIP_DEFLATED), 10, b"\x09\x00")
    assert changes(NEW, data) == []


def test_name_in_utf8_needs_no_flag():
    data = patched(packed({"परिपत्र.txt": OLD}), 8, b"\0\0")
    assert read(data, "c.zip").source.file == "c.zip/परिपत्र.txt"


@pytest.mark.parametrize(
    ("offset", "value", "cause"),
    [
        (8, b"\x01\x00", "password"),
        (10, b"\x62\x00", "method"),
        (10, b"\x0e\x00", "corrupt"),
        (10, b"\x09\x00", "corrupt"),
        (16, struct.pack("<I", zlib.crc32(b"other")), "corrupt"),
        (24, struct.pack("<I", 9), "corrupt"),
    ],
)
def test_one_bad_member_is_named_and_the_rest_are_read(offset, value, cause):
    circular = read(patched(packed({"a.txt": LEVY, "b.txt": OLD}), offset, value), "c.zip")
    (warning,) = circular.warnings
    assert (circular.number, warning.code) == ("EXMX/RISK/077/2025", "unread_attachment")
    assert warning.message.startswith("c.zip/b.txt") and cause in warning.message


def test_bad_member_of_an_inner_zip_is_named_though_nothing_else_is_in_it():
    inner = patched(packed({"b.txt": OLD}), 8, b"\x01\x00")
    assert "c/in.zip/b.txt" in read(zipped({"a.txt": LEVY, "in.zip": inner}), "c").warnings[0].message


def test_what_a_system_adds_gets_no_warning():
    junk = ("__MACOSX/._a.txt", "THUMBS.DB", "x\\desktop.ini", "~$a.docx", "a.txt:Zone.Identifier")
    assert codes(read(zipped({"a.txt": OLD} | dict.fromkeys(junk, b"\0\1\2")))) == []


def test_zip_after_a_stub_is_read():
    assert changes(NEW, b"MZ" + bytes(500) + zipped({"c.txt": NEW})) == []


def test_cut_off_zip_is_not_taken_for_the_zip_inside_it():
    with pytest.raises(CircdiffError, match="cut off"):
        read(packed({"old.zip": zipped({"a.txt": OLD}), "new.txt": NEW})[:-500])


def test_gzip_is_read_whole_or_refused():
    data = gzip.compress(NEW.encode())
    assert read(data, "c.txt.gz").source.file == "c.txt.gz/c.txt"
    with pytest.raises(CircdiffError, match="cut off"):
        read(data[:-20])
