"""What lies on an Excel sheet outside its cells: comments, shapes, pictures, charts and objects."""

from collections.abc import Iterator

from openpyxl.utils import coordinate_to_tuple

from ...embedded_pictures import read_picture
from .markup import Element, attribute, every, first, is_set, name_of, words_of
from .package import Link, Package
from .visible_cells import Sheet

# These restate the cells or say how to treat them. A threaded comment is also stored as a plain one, and a
# VML drawing only frames a comment, a control or an object, each of which has a link of its own.
_SHOWS_NOTHING = frozenset(
    "customProperty hyperlink namedSheetView pivotTable printerSettings queryTable slicer table "  # noqa: SIM905
    "tableSingleCells threadedComment timeline vmlDrawing image xlBinaryIndex wsSortMap".split()
)
_NAMES = {
    "oleObject": "an embedded object",
    "package": "an embedded document",
    "ctrlProp": "a form control",
    "control": "a form control",
}


def read_linked_parts(sheet: Sheet, package: Package, part: str, root: Element) -> None:
    for link in package.links(part).values():
        if link.kind in _SHOWS_NOTHING:
            continue
        if link.kind == "comments" and package.has(link.target):
            for comment in every(package.xml(link.target), "commentList/comment"):
                sheet.comment(
                    coordinate_to_tuple(attribute(comment, "ref")), words_of(first(comment, "text"))
                )
        elif link.kind == "drawing" and package.has(link.target):
            _read_drawing(sheet, package, link.target)
        elif not _is_a_button(link, package):
            sheet.unread(_NAMES.get(link.kind, f"a part of the kind “{link.kind}”"))
    if (background := package.links(part).get(attribute(first(root, "picture"), "id"))) is not None:
        _read_picture(sheet, package, background, 1)


def place_picture(sheet: Sheet, data: bytes, row: int) -> None:
    blocks, warnings = read_picture(data, sheet.source(f"picture at row {row}"))
    sheet.floating += [(row, block) for block in blocks]
    sheet.warnings += warnings


def _is_a_button(link: Link, package: Package) -> bool:
    is_control = link.kind == "ctrlProp" and package.has(link.target)
    return is_control and attribute(package.xml(link.target), "objectType") == "Button"


def _read_drawing(sheet: Sheet, package: Package, part: str) -> None:
    links = package.links(part)
    for anchor in package.xml(part):
        top = words_of(first(anchor, ".//from/row"))
        row = int(top or 0) + 1
        for shape in _shapes(anchor):
            kind = name_of(shape)
            if is_set(first(shape, "*/cNvPr"), "hidden"):
                if every(shape, ".//t") or kind == "pic":
                    sheet.warn("hidden_shape", f"a hidden shape at row {row} was left out.")
            elif kind == "graphicFrame":
                sheet.unread(f"a chart or diagram at row {row}")
            elif kind == "contentPart":
                sheet.unread(f"handwriting at row {row}")
            else:
                sheet.text_box(row, "\n".join(map(_line, every(shape, "txBody/p"))).split("\n"))
                for picture in every(shape, ".//blip"):
                    _read_picture(sheet, package, links.get(attribute(picture, "embed")), row)


def _shapes(element: Element) -> Iterator[Element]:
    for child in element:
        kind = name_of(child)
        if kind in ("sp", "pic", "graphicFrame", "contentPart") or is_set(first(child, "*/cNvPr"), "hidden"):
            yield child
        elif kind != "Fallback":
            yield from _shapes(child)


def _line(paragraph: Element) -> str:
    runs = (run for run in paragraph if attribute(first(run, "rPr"), "strike", "noStrike") == "noStrike")
    return "".join(
        "\n" if name_of(run) == "br" else "".join(map(words_of, every(run, ".//t"))) for run in runs
    )


def _read_picture(sheet: Sheet, package: Package, link: Link | None, row: int) -> None:
    if link and not link.is_external and package.has(link.target):
        place_picture(sheet, package.read(link.target), row)
    else:
        sheet.warn("unread_picture", f"the picture at row {row} is kept outside the file, and was not read.")
