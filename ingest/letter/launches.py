"""The contracts and contract months that a letter opens for trading."""

from collections.abc import Iterator, Sequence
from datetime import date

from ...model.circular import Launch
from ..header import number_at
from .changes.statements import Stretch
from .changes.subject_and_lead_ins import is_put_off
from .roles.date_roles import days_in
from .roles.figure_roles import is_history
from .roles.phrases import Phrase, phrases_of
from .spans.clause_names import clause_names
from .spans.sentences import Sentence
from .spans.spacy_matchers import Mention
from .structure import Layout, Placed
from .tables.cells import Cells

_ALREADY = "currently|presently|at present|already"


def read_launches(layout: Layout) -> list[Launch]:
    """A launch that names no contract is of the table or list below it, or else the annexure's or the
    subject's.
    """
    subject = layout.subject[0] if layout.subject else None
    if subject and (subject.cued("example", "proposes", "consults") or subject.says("defer|postpon")):
        return []
    titled = Stretch(subject).symbols if subject else []
    is_of_a_launch = bool(
        subject and subject.cued("launches") and not _is_of_a_clause(subject, len(subject.tokens))
    )
    launches: list[Launch] = []
    for at, placed in enumerate(layout.pieces):
        phrase = (
            _launching(placed.sentence, is_of_a_launch) if placed.sentence and not placed.is_example else None
        )
        if phrase:
            about = [spec.symbol for spec in phrase.sentence.lexicon.specs] or titled
            launches += _launched_by(phrase, layout.pieces[at + 1 : at + 30], about, is_of_a_launch)
    dated = {one.symbol for one in launches if one.expiry}
    found = {
        (one.symbol, one.expiry): one for one in reversed(launches) if one.expiry or one.symbol not in dated
    }
    return list(found.values())[::-1]


def _launching(sentence: Sentence, is_of_a_launch: bool) -> Phrase | None:
    """The phrase that launches something. In a letter on a launch, "Tin will follow on Monday" does too."""
    follows = is_of_a_launch and sentence.says("follow on|trade from")
    verbs = sentence.cued("launches") or (sentence.cued("future") if follows else [])
    if not verbs or sentence.cued("example", "proposes") or sentence.says(_ALREADY) or is_put_off(sentence):
        return None
    is_named = is_of_a_launch and (sentence.contracts or sentence.cued("follows"))
    for verb in (one for one in verbs if _is_a_launching_verb(sentence, one, is_of_a_launch)):
        phrase = phrases_of(sentence)[verb.start]
        is_so = phrase.kind == "main" and not phrase.denies(verb.start) and not is_history(phrase)
        if is_so and (phrase.cued("future") or is_named or sentence.says("(?:are|is) available")):
            return phrase
    return None


def _is_a_launching_verb(sentence: Sentence, verb: Mention, is_of_a_launch: bool) -> bool:
    """Not in "before the launch", "contracts introduced later" or "yet to be launched"."""
    before = sentence.word(verb.start - 1)
    is_a_noun = before in ("the", "to", "before", "after") and not is_of_a_launch
    is_an_attribute = sentence.word(verb.start).endswith("ed") and before not in ("be", "is", "are", "being")
    starts_another_thing = sentence.says(
        "commence|begin|start|live", verb.start, verb.end
    ) and not sentence.says("trading")
    is_other = (
        starts_another_thing
        or sentence.says("yet to be", 0, verb.end)
        or _is_of_a_clause(sentence, verb.start)
    )
    return not (is_a_noun or is_an_attribute or is_other)


def _is_of_a_clause(sentence: Sentence, verb: int) -> bool:
    """True where it is a margin or a strike that is introduced, and no contract."""
    names = [one for one in clause_names(sentence) if one.key and one.key != "last_trading_day"]
    first = min((one.start for one in sentence.contracts), default=len(sentence.tokens))
    return any(one.start < max(verb, first) for one in names)


def _launched_by(
    phrase: Phrase, below: Sequence[Placed], about: list[str], is_of_a_launch: bool
) -> Iterator[Launch]:
    sentence = phrase.sentence
    said = Stretch(sentence, phrase.places)
    own = said.symbols or Stretch(sentence).symbols
    day = next((one.day for one in days_in(sentence) if one.role in ("in_force", None)), None)
    found = list(_by_month(sentence, own or about, day))
    table = next((one.table for one in below[:3] if one.table), None)
    if table and (sentence.cued("follows") or not found):
        found += _in_table(table, own or about, day, needs_months=bool(own) or not is_of_a_launch)
    items = [
        one.sentence
        for one in below
        if one.sentence and sentence in one.lead_ins and not one.sentence.cued("future", "present")
    ]
    for item in items if not own and not table else []:
        symbols = Stretch(item).symbols
        found += list(_by_month(item, symbols, day)) or [
            Launch(symbol=one, expiry="", first_day=day, source=item.source) for one in symbols
        ]
    has_a_calendar = any(spec.calendar for spec in sentence.lexicon.specs)
    if not found and is_of_a_launch and not has_a_calendar:
        found = [Launch(symbol=one, expiry="", first_day=day, source=sentence.source) for one in own or about]
    yield from found


def _by_month(sentence: Sentence, unnamed: list[str], day: date | None) -> Iterator[Launch]:
    """Each month goes with the contracts named since the month before, or else with the same ones again."""
    symbols, start = unnamed, 0
    for at, month in sentence.tagged("MONTH"):
        symbols = Stretch(sentence, set(range(start, at))).symbols or symbols
        start = at
        yield from (
            Launch(symbol=one, expiry=month, first_day=day, source=sentence.source) for one in symbols
        )


def _in_table(table: Cells, unnamed: list[str], day: date | None, *, needs_months: bool) -> Iterator[Launch]:
    listing, naming = table.listing, table.contract_columns
    dated = [
        at
        for at in listing.columns(r"expir|^contracts?(?: months?)?$")
        if any(cells[at].months() for cells, _ in table.lines)
    ]
    for cells, source in table.lines if dated or not needs_months else []:
        cited = [found.number for at in listing.columns("circular") if (found := number_at(cells[at].text))]
        other = next((number for number in cited if number != table.lexicon.number), None)
        months = cells[dated[0]].months() if dated else []
        named = next(filter(None, (Stretch(cells[at]).symbols for at in naming)), list[str]())
        for symbol in named if naming else unnamed if dated else []:
            for month in months or ([] if dated else [""]):
                yield Launch(symbol=symbol, expiry=month, spec_circular=other, first_day=day, source=source)
