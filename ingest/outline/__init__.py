"""The headings and numbered clauses of a text, the same wherever its lines and pages break.

Each step feeds the next. `lines_and_rows` takes blocks apart; `chapter_running_headers`, `footnotes` and
`contents_pages` take out what is no part of a clause; `paragraphs` joins lines, and finds their
`clause_marks`; `list_nesting` says under what each mark stands; `sections` assembles them.
`annexures` finds the prose in a contract circular.
"""

from .annexures import prose_annexures
from .sections import outline_of

__all__ = ["outline_of", "prose_annexures"]
