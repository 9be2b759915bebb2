"""PDFium's C interface. Its Python wrappers cost more than the calls themselves."""

from collections.abc import Callable, Generator
from contextlib import contextmanager
from ctypes import (
    POINTER,
    PYFUNCTYPE,
    byref,
    c_char,
    c_double,
    c_int,
    c_ushort,
    c_void_p,
    cast,
    create_string_buffer,
)
from typing import Any

import pypdfium2
import pypdfium2.raw

api: Any = pypdfium2.raw
library: Any = pypdfium2
Handle = Any


def address(handle: Handle) -> int | None:
    return cast(handle, c_void_p).value


def direct(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    """The function, taking and giving plain addresses: for calls made thousands of times a page."""
    return PYFUNCTYPE(result, *arguments)(address(function) or 0)


def unchecked(function: Any, result: Any) -> Callable[..., Any]:
    """As `direct`, in half the time: ctypes converts nothing, so each pointer must be a ctypes object."""
    call: Any = direct(function, result)
    call.argtypes = None
    return call


def pointer_to(handle: Handle) -> object:
    """The handle as an argument of an `unchecked` function."""
    return byref(handle.contents)


# As `pointer_to`, for a plain address.
pointer_at: Callable[[int], Any] = c_void_p.from_param

object_at = unchecked(api.FPDFPage_GetObject, c_void_p)
type_of = direct(api.FPDFPageObj_GetType, c_int, c_void_p)
_text_of = unchecked(api.FPDFText_GetText, c_int)
char_origin = unchecked(api.FPDFText_GetCharOrigin, c_int)
char_box = unchecked(api.FPDFText_GetLooseCharBox, c_int)
char_ink_box = unchecked(api.FPDFText_GetCharBox, c_int)
char_matrix = unchecked(api.FPDFText_GetMatrix, c_int)
font_size = unchecked(api.FPDFText_GetFontSize, c_double)
char_object = unchecked(api.FPDFText_GetTextObject, c_void_p)
has_no_letter = unchecked(api.FPDFText_HasUnicodeMapError, c_int)
char_colour = unchecked(api.FPDFText_GetFillColor, c_int)
bounds_of = unchecked(api.FPDFPageObj_GetBounds, c_int)
fill_of = unchecked(api.FPDFPageObj_GetFillColor, c_int)
stroke_of = unchecked(api.FPDFPageObj_GetStrokeColor, c_int)
matrix_of = unchecked(api.FPDFPageObj_GetMatrix, c_int)
draw_mode = unchecked(api.FPDFPath_GetDrawMode, c_int)
type_size_of = unchecked(api.FPDFTextObj_GetFontSize, c_int)
mode_of = unchecked(api.FPDFTextObj_GetTextRenderMode, c_int)
clip_of = unchecked(api.FPDFPageObj_GetClipPath, c_void_p)
count_paths = direct(api.FPDFClipPath_CountPaths, c_int, c_void_p)
is_blended = unchecked(api.FPDFPageObj_HasTransparency, c_int)
set_active = direct(api.FPDFPageObj_SetIsActive, c_int, c_void_p, c_int)
count_segments = unchecked(api.FPDFPath_CountSegments, c_int)
segment_at = unchecked(api.FPDFPath_GetPathSegment, c_void_p)
segment_type = unchecked(api.FPDFPathSegment_GetType, c_int)
segment_point = unchecked(api.FPDFPathSegment_GetPoint, c_int)


@contextmanager
def text_page_of(page: Handle) -> Generator[Handle]:
    if not (text_page := api.FPDFText_LoadPage(page.raw)):
        raise library.PdfiumError("Failed to load text page.")
    try:
        yield text_page
    finally:
        api.FPDFText_ClosePage(text_page)


def utf16_of(text_page: Handle, count: int) -> bytearray:
    """The text of its first `count` characters. For a buffer of its own, ctypes would make a new class."""
    buffer = bytearray(4 * count + 2)
    written = _text_of(pointer_to(text_page), 0, count, byref(c_char.from_buffer(buffer)))
    return buffer[: 2 * max(written - 1, 0)]


def string_of(get: Any, *subject: object) -> str:
    """What one of the functions that fill a buffer with UTF-16 has to give."""
    size = get(*subject, None, 0)
    buffer = create_string_buffer(size + 2)
    get(*subject, cast(buffer, POINTER(c_ushort)), size)
    return buffer.raw[: max(size - 2, 0)].decode("utf-16-le", "replace")
