"""A firm's Word letterhead, with a logo, and with placeholders split into runs as Word splits them."""

import io

import docx
from PIL import Image


def letterhead(place=("{", "{ cha", "nges", " }}")):
    document, logo, out = docx.Document(), io.BytesIO(), io.BytesIO()
    Image.new("RGB", (60, 30), "navy").save(logo, "PNG")
    header = document.sections[0].header.paragraphs[0]
    header.add_run().add_picture(logo)
    header.add_run(" {{ firm }}")
    document.sections[0].footer.paragraphs[0].add_run("{{disclaimer}}")
    for runs in (("Dated {{ da", "te }}: {{ title }", "}."), place, ("Signed",)):
        paragraph = document.add_paragraph()
        for text in runs:
            paragraph.add_run(text).font.name = "Georgia"
    document.save(out)
    return out.getvalue()
