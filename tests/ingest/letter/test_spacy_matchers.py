from circdiff.ingest.letter.spans.spacy_matchers import Phrases, make_doc, may_match


def keys_in(text, phrases):
    return sorted(key for _, _, key in phrases.found_in(make_doc(text.split())))


def test_letters_own_names_are_found_beside_the_known_ones():
    known = {("zinc",): "ZINC"}
    phrases = Phrases(known | {("red", "chilli"): "CHILLI"}, Phrases(known))
    assert keys_in("zinc and red chilli", phrases) == ["CHILLI", "ZINC"]


def test_letters_own_key_replaces_the_known_one():
    assert keys_in("zinc", Phrases({("zinc",): "ZN"}, Phrases({("zinc",): "ZINC"}))) == ["ZN"]


def test_pattern_needs_only_the_steps_that_cannot_be_left_out():
    pattern = "from|after the? _{0,3} _ next* DATE+"
    assert may_match({"after", "DATE"}, pattern)
    assert not may_match({"after", "the", "next"}, pattern)
