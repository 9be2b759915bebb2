import io
import os

import pytest
from circdiff.ingest.files import parse_if_sized
from circdiff.model.vocabulary import default_vocabulary
from made import LEVY, MITHRIL_PDFS, run
from mailed import compound_file, mail, outlook
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas
from saved_as import zipped

MESSAGE = compound_file(outlook({0x1000: LEVY}))


def encrypted():
    canvas = Canvas(out := io.BytesIO(), encrypt=StandardEncryption("", "owner"))
    canvas.drawString(50, 700, "Circular")
    canvas.save()
    return out.getvalue()


@pytest.mark.parametrize("data", [MESSAGE, encrypted(), zipped({"a.pdf": encrypted()})], ids=range(3))
def test_file_that_cannot_be_sized_is_left_for_a_worker(data):
    assert parse_if_sized(data, "f", default_vocabulary()) is None


def test_ordinary_files_need_no_worker():
    files = MITHRIL_PDFS[2].read_bytes(), zipped({"a.txt": LEVY}), mail(LEVY).as_bytes()
    assert [len(parse_if_sized(data, "f", default_vocabulary())) for data in files] == [1, 1, 1]


def test_parse_reads_such_a_file_under_the_caps(tmp_path):
    (path := tmp_path / "c.msg").write_bytes(MESSAGE)
    assert "EXMX/RISK/077/2025" in run("parse", path).stdout
    done = run("parse", path, cold=True, env=os.environ | {"CIRCDIFF_MEGABYTES_PER_FILE": "1"})
    assert (done.returncode, "more than 1 MB of memory" in done.stderr) == (2, True)
