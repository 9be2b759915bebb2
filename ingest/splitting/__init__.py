"""Cut a file into circulars, each with its header.

`at_headers` cuts one text, and `attachments` gives each attached file to its letter.
"""

from .at_headers import Part
from .attachments import split

__all__ = ["Part", "split"]
