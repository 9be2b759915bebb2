"""A circular's header: its numbers, date, issuer and subject.

Each step feeds the next. `layout_tables` opens the tables that lay a header out, `restored_lines` parts what
ran together, `line_entries` says what each piece of a line is, and `assembly` makes a header of them.
"""

from .assembly import Header
from .circular_numbers import find_citations, number_at
from .issuers import issuer_of

__all__ = ["Header", "find_citations", "issuer_of", "number_at"]
