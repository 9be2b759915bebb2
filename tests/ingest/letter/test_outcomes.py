"""A figure ends as a fact, a proposal or a passage to read, unless its role explains it away."""

import pytest
from circdiff.ingest.document import Paragraph
from circdiff.ingest.letter.changes.all_changes import read_changes
from circdiff.ingest.letter.changes.subject_and_lead_ins import setting_of_letter
from circdiff.ingest.letter.spans.lexicon import Lexicon
from circdiff.ingest.letter.structure import lay_out
from circdiff.ingest.letter.unread_passages import EXPLAINED
from circdiff.model.vocabulary import default_vocabulary
from hypothesis import given, settings
from hypothesis import strategies as st
from made import codes, letter, read

CLAUSES = [
    "initial margin",
    "special margin",
    "margin",
    "lot size",
    "position limit",
    "tender period",
    "tick size",
]
WORDS = [
    *("on Zinc", "of ACME futures", "for all stock futures", "in Tin and Lead", "for Castor Seed (CASTOR)"),
    *("is raised to", "will be", "from", "to", "by", "instead of", "is", "was", "remains", "is levied at"),
    *(
        "a further",
        "total",
        "existing",
        "up to",
        "is withdrawn",
        "not",
        "if",
        "and",
        ",",
        "while",
        "respectively",
    ),
    *("penalty of", "fee of", "open interest of", "sprocket", "hovers near", "with effect from July 1, 2025"),
]
UNITS = ["%", " MT", " days", " lots"]
SUBJECTS = ["Update for members", "Revision of margins in Zinc", "Launch of Tin futures", "Reminder"]


@st.composite
def bodies(draw):
    """Sentences of the trade's words in any order, each figure different from the others."""
    numbers, sentences = iter(range(101, 200)), []
    for _ in range(draw(st.integers(1, 3))):
        pieces = draw(st.lists(st.sampled_from([*WORDS, *UNITS * 4, *CLAUSES]), min_size=2, max_size=10))
        words = [f"{next(numbers)}{piece}" if piece in UNITS else piece for piece in pieces]
        sentences.append(f"The {draw(st.sampled_from(CLAUSES))} {' '.join(words)}.")
    return draw(st.sampled_from([" ", "\n\n"])).join(sentences), range(101, next(numbers))


def explained(circular):
    """The figures whose role is one such as penalty or history."""
    lexicon = Lexicon(default_vocabulary(), circular.number, [], circular.date)
    layout = lay_out(
        [Paragraph(one.text, one.source) for one in circular.paragraphs], circular.subject, lexicon
    )
    changes = read_changes(layout, setting_of_letter(layout, circular.effective_date, launches=False))
    return [one.value.text for own in changes.figures.values() for one in own if one.role in EXPLAINED]


def shown(circular):
    changes = [*circular.amendments, *circular.proposals]
    values = [value.text for one in changes for value in (one.old, one.new, one.total) if value]
    return [*values, *(one.passage for one in circular.proposals), *(one.text for one in circular.passages)]


@settings(max_examples=400)
@given(bodies(), st.sampled_from(SUBJECTS))
def test_no_figure_among_words_of_the_trade_is_dropped(body, subject):
    text, numbers = body
    circular = read(letter(f"The tick size of Gold is raised from Re 1 to Rs 2.\n\n{text}", subject))
    accounted = " ".join([*shown(circular), *explained(circular)])
    assert [number for number in numbers if str(number) not in accounted] == []


@settings(max_examples=100)
@given(
    st.lists(
        st.sampled_from(["Existing", "Revised", "", "Total", "Sprocket", "Long", "Fee"]),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from(CLAUSES),
)
def test_no_figure_in_a_table_of_the_trade_is_dropped(heads, clause):
    rows = [["Symbol", *(f"{head} {clause}".strip() for head in heads)]]
    rows += [
        [symbol, *(f"{start + at}%" for at in range(len(heads)))]
        for symbol, start in (("TIN", 101), ("ZINC", 111))
    ]
    table = "\n".join("\t".join(row) for row in rows)
    circular = read(
        letter(f"The tick size of Gold is raised from Re 1 to Rs 2.\n\nPlease see below:\n\n{table}")
    )
    accounted = " ".join(shown(circular))
    assert [cell for row in rows[1:] for cell in row[1:] if cell not in accounted] == []


@pytest.mark.parametrize(
    ("body", "field", "doubt"),
    [
        ("The initial margin of Zinc is raised by 2%.", "initial_margin", "size of the change"),
        ("The initial margin is raised from 4% to 8%.", "initial_margin", "No contract"),
        ("The wobble of Zinc futures is raised from 4% to 8%.", None, "not known as a clause"),
        ("The tender period of Zinc is raised from 4% to 8%.", "tender_period", "unit does not suit"),
        ("The margin on Zinc is raised to 8% if stocks run low.", "initial_margin", "condition"),
        (
            "The margin on Zinc is raised to 8%.\n\nSome changes apply from July 1, 2025.\n\n"
            "Other changes apply from August 1, 2025.",
            "initial_margin",
            "more than one day",
        ),
    ],
)
def test_change_that_is_not_anchored_is_a_question(body, field, doubt):
    circular = read(letter(body))
    (proposal,) = circular.proposals
    assert (circular.amendments, proposal.field, doubt in proposal.doubt) == ([], field, True)
    assert (circular.triage, codes(circular), proposal.passage in body) == ("read", ["unread_change"], True)


@pytest.mark.parametrize(
    ("subject", "body"),
    [
        ("Update", "A member that reports margin on Zinc wrongly will pay a fine of 100% of the shortfall."),
        ("Update", "Open interest in Zinc futures has increased from 3,000 lots to 4,500 lots."),
        ("Update", "The firm collected initial margin of 2% from a client who traded Zinc futures."),
        ("Update", "Assaying charges of Rs 900 a lot will be paid by whoever deposits Zinc."),
        ("Consultation on margins", "The initial margin on Zinc would rise from 4% to 8%."),
        ("Seeking views on limits", "We are minded to cut the price limit of Tin from 15% to 12%."),
        ("Due date rates", "Commodity\tPrevious Close (Rs.)\tDue Date Rate (Rs.)\nZinc\t312.60\t309.85"),
        ("Penalties on margins", "Zinc is often short.\n\nShortfall\tPresent\tRevised\nBelow 10%\t0.5%\t1%"),
        ("Reminder on Zinc", "A tender period margin of 5% is collected on open positions."),
        (
            "Exclusion of stocks",
            "These will not be available for trading:\n\nSymbol\tMarket Lot\nACME\t50\nBOLT\t10",
        ),
        ("New clearing fees", "They are as follows:\n\nProduct\tCurrent\tNew\nZinc futures\tRs 2\tRs 3"),
        ("Holidays", "The holiday moves:\n\nCurrent Holiday\tRevised Holiday\nJune 5, 2025\tJune 6, 2025"),
        ("Deferment", "Circular EXMX/OPS/9/2025 said that the margin on Zinc would be raised from 4% to 8%."),
    ],
)
def test_figures_that_change_no_contract_give_no_fact_and_no_question(subject, body):
    circular = read(letter(body, subject))
    assert (circular.amendments, circular.proposals, circular.launches) == ([], [], [])


def test_sentence_that_was_not_understood_is_shown_beside_the_facts():
    loose = "The lot of Lead hovers near 7 MT."
    circular = read(letter(f"The margin on Zinc is raised to 8%. {loose} Call us on 555 0100."))
    assert (len(circular.amendments), [one.text for one in circular.passages]) == (1, [loose])


@pytest.mark.parametrize(
    ("words", "doubt"),
    [
        ("is revised to 8% or 9%", "It gives two values, one or the other."),
        ("is reduced from 4% to 8%", "Its words and its figures move in opposite directions."),
        ("is raised to 4% from 8%", "Its words and its figures move in opposite directions."),
        ("is reduced from 8% to 4%", None),
        ("is revised to 8% or the model's figure, whichever is higher,", None),
    ],
)
def test_value_that_is_open_to_two_readings_is_a_question(words, doubt):
    circular = read(letter(f"The initial margin on Tin futures {words} with effect from March 3, 2025."))
    assert [one.doubt for one in circular.proposals] == [doubt] * bool(doubt)
    assert len(circular.amendments) == (not doubt)


def passages(body):
    return [one.text for one in read(letter(body)).passages]


@pytest.mark.parametrize(
    "rest", [", same as the overnight limit", ", with the overnight limit unchanged", " (as before for Lead)"]
)
def test_figure_that_is_laid_down_is_shown_though_something_else_stays(rest):
    sentence = f"The intraday position limit of Tin shall be 900 MT{rest}."
    assert sentence in passages(f"The tick size of Zinc is revised from Rs 1 to Rs 2.\n\n{sentence}")


def test_change_is_not_left_over_for_the_figure_that_it_is_set_against():
    body = "The intraday position limit of Tin is revised to 900 MT (as against an overnight cap of 200 MT)."
    assert passages(body) == []


def test_year_that_a_break_parted_from_its_day_is_no_value():
    body = (
        "The Exchange, by its notice dated March 10,\n\n"
        "2024, enhanced the scope of the T+0 settlement cycle in addition to the existing T+1 cycle."
    )
    circular = read(letter(body))
    assert (circular.amendments, circular.proposals) == ([], [])
