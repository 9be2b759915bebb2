"""Say what is wrong with a TOML file in words that its writer can act on."""

import re

_PLACE = re.compile(r"\(at line (\d+), column \d+\)")
_LONGEST_QUOTED = 120
# The cure is the first whose sign is in the faulty line, or else in the parser's message.
_CURES_BY_LINE = (
    (r"""(?:^|[=,.\[])\s*[“”‘’]|^[^"]*"[^"]*[“”]""", 'Use straight quotes ("), not curly ones.'),
    (r"""^\s*\[[^\]"']*\w +\w|^[\w .-]*\w +\w[\w .-]*=""", "A key takes no spaces: join its words with _."),
    (r"=\s*\[?\s*(?!true|false)[A-Za-z%]", 'Put the words in straight quotes (").'),
    (r'" *"', "Put a comma between the entries of a list."),
)
_CURES_BY_MESSAGE = (
    ("twice|overwrite", "It is given twice: put all of it in one place."),
    ("Unclosed array", "End the list with ], and put a comma between its entries."),
)


def fault_in(text: str, error: ValueError, *, shows_the_line: bool) -> str:
    """The parser's message, with the cure if it is known. A line of settings may hold a password."""
    place = _PLACE.search(str(error))
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    line = line.strip()[:_LONGEST_QUOTED]
    cures = [cure for sign, cure in _CURES_BY_LINE if re.search(sign, line)]
    cures += [cure for sign, cure in _CURES_BY_MESSAGE if re.search(sign, str(error))]
    quoted = [f"The line is: {line}"] if shows_the_line and line else []
    return " ".join([f"not valid TOML: {error}.", *cures[:1], *quoted])
