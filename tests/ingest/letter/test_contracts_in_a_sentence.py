import inspect
import random
import re
from collections import Counter

from circdiff.ingest.letter.spans import contracts_in_a_sentence, runs_of_capitals
from circdiff.ingest.letter.spans.contracts_in_a_sentence import Names, may_name_a_contract
from circdiff.ingest.letter.spans.lexicon import Lexicon
from circdiff.ingest.letter.spans.sentences import Sentence
from circdiff.ingest.letter.spans.span_marking import mark_spans
from circdiff.model.base import Source
from circdiff.model.vocabulary import default_vocabulary

NAMES = ["Mithril", "Konkan 40", "MITH", "(MT)", "Z9", "EXMX", "Gold", "July 2031", "tick size of", "weekly"]


def test_a_sentence_that_is_passed_over_holds_no_name():
    """The sentences are made of the rules' own words, so that a new rule's words are tried too."""
    rules = inspect.getsource(contracts_in_a_sentence) + inspect.getsource(runs_of_capitals)
    words, chance = re.findall(r'"([a-z(),:./-]+)"', rules), random.Random(3)
    lexicon = Lexicon(default_vocabulary(), None, [])
    texts = (" ".join(chance.choice(chance.choice([words, NAMES])) for _ in range(3)) for _ in range(4000))
    sentences = [Sentence(text, Source(file="made"), lexicon) for text in texts]
    mark_spans(sentences)
    passed_over = [one for one in sentences if not may_name_a_contract(one, {"EXMX"})]
    assert len(passed_over) > 500
    assert [one.text for one in passed_over if Names(one, {"EXMX"}, Counter(), is_sure=False).find()] == []
