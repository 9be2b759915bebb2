import random
import re

import pytest
from circdiff.ingest.letter.deadlines.cues import known_cues, pattern, screened
from circdiff.model.screened_patterns import Screened

STEPS = ["a", "b", "ab", "K", "s", "i", " ", "é", "[ab]", ".", r"\b", "(?=a)", "(?!b)", "(?<!a)", "(?i:a)"]


def made_pattern(chance, depth=2):
    if not depth or chance.random() < 0.4:
        return "".join(chance.choices(STEPS, k=chance.randint(0, 2)))
    choices = "|".join(made_pattern(chance, depth - 1) for _ in range(chance.randint(1, 3)))
    group = chance.choice(["(", "(?:"]) + choices + ")" + chance.choice(["", "", "?", "+", "*", "{2}", "+?"])
    return made_pattern(chance, 0) + group + made_pattern(chance, depth - 1)


@pytest.mark.parametrize("any_case", [False, True])
def test_a_screened_pattern_finds_just_what_the_plain_one_finds(any_case):
    chance = random.Random(7)
    for _ in range(400):
        written = chance.choice(["", "", "", "(?i)"]) + made_pattern(chance)
        plain, quick = re.compile(written, re.I if any_case else 0), Screened(written, any_case=any_case)
        for _ in range(30):
            text = "".join(chance.choices("aaabbAB kKKsſiİéÉ", k=chance.randint(0, 7)))
            assert [one.span() for one in quick.finditer(text)] == [
                one.span() for one in plain.finditer(text)
            ], (written, text)


def test_a_text_with_none_of_the_needed_words_is_ruled_out():
    verbs = Screened(r"\b(?:is|are) (?:hereby )?(?:withdrawn|rescinded)\b")
    assert not verbs.may_be_in("the limits are hereby raised")
    assert verbs.search("the limits are hereby rescinded")


def test_no_sign_of_a_deadline_is_screened_out_of_any_example():
    signs = known_cues().signs
    examples = [one.example.lower() for one in (*signs.values(), *known_cues().cues)]
    for written in (f"{{{name}}}" for name in signs):
        assert all(screened(written).may_be_in(one) for one in examples if pattern(written).search(one))
