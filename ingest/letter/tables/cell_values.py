"""The value in a cell, with the unit that a head gives it."""

import re
from collections.abc import Iterable

from ....model.base import Value
from ....model.dates import find_dates
from ....model.quantities import find_quantities, read_value
from ....model.units import CURRENCY_SIGNS, SCALES
from ..roles.figures import DAY_RULE, Kind
from ..spans.sentences import Sentence

_LONGEST_HEAD = 20
_PER_UNIT = re.compile(r"\W*(?:(?:per\b|/|each\b).{0,25})?")


def value_in(cell: Sentence, around: Iterable[Sentence]) -> Value:
    """A bare figure has the unit of the first of the words `around` it that give one."""
    text = cell.text.strip(" *#^")
    if re.fullmatch(r"[\d,.]+", text):
        units = (_with_unit(text, one.text) for one in around if len(one.tokens) < _LONGEST_HEAD)
        return next(filter(None, units), read_value(text))
    if re.fullmatch(r"[-–−] ?[\d,.]+%?", text):
        value = value_in(Sentence(text[1:].strip(), cell.source, cell.lexicon), around)
        return value.but(number=value.number and -value.number, text=f"-{value.text}")
    found = find_quantities(text)
    is_one = found and found[0].start < len("+/- .") and _PER_UNIT.fullmatch(text, found[0].end)
    return found[0].value if is_one and not find_dates(text) else read_value(text)


def kind_of(value: Value, cell: Sentence) -> Kind:
    tags = set(cell.tags)
    if value.number is not None:
        return "amount"
    return "time" if "TIME" in tags else "day" if "DATE" in tags or DAY_RULE.search(cell.text) else "words"


def _with_unit(figure: str, words: str) -> Value | None:
    """The 8 under "Margin (%)", the 40 under "(Rs./quintal)" and the 500 under "Limit in MT"."""
    pieces = re.findall(r"us\$|[^\W\d]+|[%$₹€£¥]", words.casefold())
    scale = next((f" {one}" for one in pieces if one in SCALES), "")
    if "%" in pieces:
        return read_value(f"{figure}%")
    if sign := next((one for one in pieces if one in CURRENCY_SIGNS and one != "re"), None):
        return read_value(f"{sign.upper() if len(sign) == 3 else sign.title()} {figure}{scale}")
    units = re.findall(r"\((?:[^()]*\b(?:in|of) )?([^()]+)\)|\bin\s+(\w+(?: tonnes)?)", words, re.IGNORECASE)
    stated = (read_value(f"{figure} {unit.strip('. ')}") for unit in map("".join, units))
    return next((one for one in stated if one.unit or (scale and one.number)), None)
