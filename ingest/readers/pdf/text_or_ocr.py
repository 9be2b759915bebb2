"""Open a PDF or a picture, and get a page's words and rules: from its text if that is sound, or by OCR."""

import re
import threading
from collections.abc import Generator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace

from PIL import Image

from ....model.errors import DamagedError, UnreadableError
from ....model.limits import PAGES
from .attached_files import AttachedFiles
from .geometry import PageContent, Remark
from .pdfium import Handle, api, library
from .scans.picture_files import PicturePages, open_picture
from .scans.pictures_among_text import Insets
from .text_layer.annotations import Annotations, Annotator
from .text_layer.visible_page import A_SCAN, seen_on
from .unpacked_size import Traits, look_into

# PDFium is not thread-safe.
_PDFIUM = threading.Lock()
_AN_UPDATE = re.compile(
    rb"\A[\s\0]*+(?:%[^\r\n]*+\s*+)*+(?:\d[\d\s]*+(?:ob?)?[\s\0]*+\Z|xref)|\d\s+obj\b|endobj"
)
_XFA = Remark("unread_content", "it is an XFA form, which may show more than was read. Print it to a new PDF")
_LONGEST_SIDE = 6000


class PdfPages:
    """`attached` has the files that are pinned to a page once that page has been read."""

    def __init__(self, pdf: Handle, form: Handle, traits: Traits) -> None:
        self._pdf, self._form, self._traits = pdf, form, traits
        # In an encrypted file the list of layers cannot be found, so it may have some.
        self._has_layers = api.FPDF_GetSecurityHandlerRevision(pdf) != -1 or traits.has_layers
        self._annotations: dict[int, Annotations] = {}
        self._insets = Insets(pdf)
        self.attached = AttachedFiles(pdf)

    def __len__(self) -> int:
        return len(self._pdf)

    def read(self, index: int) -> PageContent:
        with closing(self._page(index)) as page:
            content = seen_on(page, self._annotations[index], has_layers=self._has_layers)
            if not content.doubt:
                self._insets.read(page, content, is_first=not index)
            elif content.doubt == A_SCAN and self._insets.passes_over(page, content):
                return content
            return _by_ocr_if_in_doubt(page, content)

    def picture(self, index: int, scale: float) -> PageContent:
        """With its `image`, upright, and with a box for each single word."""
        with closing(self._page(index)) as page:
            seen = seen_on(page, self._annotations[index], has_layers=self._has_layers, word_by_word=True)
            content = _by_ocr_if_in_doubt(page, seen)
            turn = (90 * content.quarter_turns - page.get_rotation()) % 360
            content.image = content.image or _rendered(page, scale, turn)[0]
            return content

    def _page(self, index: int) -> Handle:
        """With its fields and annotations drawn in."""
        page = self._pdf[index]
        if index in self._annotations:
            return page
        added = Annotator(page, self._form, self._traits, self.attached).settle()
        added.remarks += [_XFA] if not index and api.FPDF_GetXFAPacketCount(self._pdf) > 0 else []
        self._annotations[index] = added
        if not added.are_drawn_in:
            return page
        page.close()
        return self._pdf[index]


def attached_to(data: bytes, file: str) -> list[tuple[str, bytes]]:
    with _PDFIUM, closing(_open(data, file)) as pdf:
        attached = AttachedFiles(pdf)
        for index in range(len(pdf)):
            with suppress(library.PdfiumError), closing(pdf[index]) as page:
                attached.add_pinned(page)
        return list(attached)


@contextmanager
def pages_of(data: bytes, file: str, *, is_picture: bool) -> Generator[PdfPages | PicturePages]:
    if is_picture:
        with open_picture(data) as image:
            yield PicturePages(image)
    else:
        with _PDFIUM, closing(_open(data, file)) as pdf:
            PAGES.check(len(pdf))
            traits = look_into(data)
            with _form_of(pdf) as form:
                yield PdfPages(pdf, form, traits)


@contextmanager
def _form_of(pdf: Handle) -> Generator[Handle]:
    """Only to ask for the fields' values: with no callbacks, no script or action of the file's is run."""
    settings = api.FPDF_FORMFILLINFO(version=1)
    form = api.FPDFDOC_InitFormFillEnvironment(pdf, settings) if pdf.get_formtype() else None
    try:
        yield form
    finally:
        api.FPDFDOC_ExitFormFillEnvironment(form)


def _open(data: bytes, file: str) -> Handle:
    # PDFium mends a file that was cut short, and then silently lacks its last pages or its last update.
    if not _ends_whole(data):
        refusal = DamagedError if b"%%EOF" in data else UnreadableError
        raise refusal(file, "the PDF is cut off: its end is missing. Download or copy it again")
    try:
        return library.PdfDocument(data)
    except library.PdfiumError as error:
        if getattr(error, "err_code", None) in (api.FPDF_ERR_PASSWORD, api.FPDF_ERR_SECURITY):
            raise UnreadableError(
                file, "the PDF is protected by a password. Save a copy without it"
            ) from error
        raise UnreadableError(file, "the PDF is corrupt") from error


def _ends_whole(data: bytes) -> bool:
    """A web server may add padding or a page of its own after the end; more objects mean a cut."""
    _, end, rest = data.rpartition(b"%%EOF")
    return bool(end) and not _AN_UPDATE.search(rest)


def _rendered(page: Handle, scale: float, turn: int = 0) -> tuple[Image.Image, float]:
    """The image and its scale, which is less than was asked for a very large page."""
    scale = min(scale, _LONGEST_SIDE / max(page.get_size()))
    return page.render(scale=scale, rotation=turn, grayscale=True).to_pil(), scale


def _by_ocr_if_in_doubt(page: Handle, content: PageContent) -> PageContent:
    if not content.doubt:
        return content
    from .scans.ocr import PIXELS_TO_THE_POINT, OcrError, read_image

    try:
        return replace(read_image(*_rendered(page, PIXELS_TO_THE_POINT)), remarks=content.remarks)
    except OcrError as error:
        if content.ocr:
            return content
        raise OcrError(f"{content.doubt}, and {error}") from error
