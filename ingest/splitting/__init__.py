"""Cut a file into circulars, each with its header.

`one_pass` goes through a file and its attachments. It cuts each text `at_headers`, or finds that it is one of
the `long_texts`. Then `attachments` gives each attached file to its letter, and reads no header again.
"""

from .long_texts import titled_text
from .one_pass import split
from .parts import LongText, Part

__all__ = ["LongText", "Part", "split", "titled_text"]
