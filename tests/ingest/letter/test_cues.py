"""Each cue's example runs, once with every phrase of the cue."""

from datetime import date

import pytest
from circdiff.ingest.document import Paragraph
from circdiff.ingest.letter.roles.date_roles import days_in
from circdiff.ingest.letter.roles.figure_roles import Setting, give_roles
from circdiff.ingest.letter.roles.figures import figures_in
from circdiff.ingest.letter.spans.cues import all_cues, spelt_out
from circdiff.ingest.letter.spans.lexicon import Lexicon
from circdiff.ingest.letter.structure import lay_out
from circdiff.model.base import Source
from circdiff.model.vocabulary import default_vocabulary


def outcome(cue, phrase):
    """The role that the example's figure or date takes; or, for a cue that gives none, whether it is
    found.
    """
    text = cue.example.format(phrase)
    lexicon = Lexicon(default_vocabulary(), None, [], date(2025, 6, 2))
    sentence, *_ = lay_out([Paragraph(text, Source(file="made"))], None, lexicon).sentences
    if not cue.role:
        return None if sentence.cued(cue.kind) else "not found"
    figures = figures_in(sentence, set())
    give_roles(sentence, figures, Setting(is_of_a_change=True))
    roles = sorted(
        [*((one.start, one.role) for one in figures), *((one.at, one.role) for one in days_in(sentence))]
    )
    later = [role for at, role in roles if sentence.words[at].start >= cue.example.index("{}")]
    return later[0] if later else roles[-1][1]


@pytest.mark.parametrize("cue", all_cues(), ids=lambda cue: cue.kind)
def test_every_phrase_of_a_cue_does_what_its_example_says(cue):
    outcomes = {phrase: outcome(cue, phrase) for phrase in cue.phrases}
    assert {phrase: role for phrase, role in outcomes.items() if role != cue.role} == {}


def test_choices_in_a_phrase_are_spelt_out():
    assert list(spelt_out("lev(y|ies) (on|)")) == ["levy on", "levy", "levies on", "levies"]
