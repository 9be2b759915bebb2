import zlib

import pytest
from circdiff.ingest.readers.pdf import unpacked_size
from circdiff.ingest.readers.pdf.unpacked_size import look_into
from circdiff.model.limits import MEGABYTE, Limit, LimitError


@pytest.fixture(autouse=True)
def low_limit(monkeypatch):
    monkeypatch.setattr(unpacked_size, "EXPANSION", Limit(5, "MB when unpacked"))


def stream(content, head="/Filter/FlateDecode/Length {}"):
    packed = zlib.compress(content, 9)
    return b"1 0 obj <<%s>> stream\n%s\nendstream endobj\n" % (head.format(len(packed)).encode(), packed)


def test_small_streams_count_together_toward_the_limit():
    one = stream(bytes(MEGABYTE))
    assert not look_into(one * 5).has_layers
    with pytest.raises(LimitError):
        look_into(one * 6)


@pytest.mark.parametrize("length", ["/Length 9", "/Length 9 0 R", "/Length 9/Length {}", "/Length1 9", ""])
def test_stream_with_a_false_or_unknown_length_is_measured(length):
    with pytest.raises(LimitError):
        look_into(stream(bytes(6 * MEGABYTE), f"/Filter/FlateDecode{length}"))


def test_stream_that_is_packed_twice_is_measured_however_short():
    with pytest.raises(LimitError):
        look_into(stream(zlib.compress(bytes(6 * MEGABYTE)), "/Filter[/Fl/Fl]/Length {}"))


def test_short_stream_of_objects_is_still_searched_for_layers():
    objects = stream(b"<</OCProperties<<>>>>" * 9, "/Type/ObjStm/Filter/FlateDecode/Length {}")
    assert look_into(stream(b"0 0 m") + objects).has_layers
