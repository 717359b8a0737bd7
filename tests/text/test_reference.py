"""The compiled scanner cuts a run as one regular expression and a plain Python loop do."""

import random
import re

from hmmtag.text._boundaries import threshold_after_abbreviation
from hmmtag.text._characters import shape_of
from hmmtag.text._patterns import PATTERNS
from hmmtag.text._words import WordRules

REST_OF_WORD = re.compile(
    r"[^\W_]* (?: (?: [-/–.'`´&@+·] | _+@? | (?<=\d)[,:٫٬](?=\d) | \.\.\.@ ) [^\W_]+ )*", re.VERBOSE
)
FRAGMENTS = [
    *"......,,::;!?\"'''’“”()[]»---–—/@#$%&*+__=<>^`…•²٫٣½\u0301\u200c\u200d\u20e3😀🇳𝐀",
    *["well", "Read", "anti", "e", "I", "Dr", "no", "www.", "xq", "goin", "em", "l", "D", "s"] * 2,
    *["cannot", "del", "Im", "quedarse", "don", "t", "É", "خانه", "USB", "1", "80", "kg", "C"] * 2,
    *["http://", "mailto:", ".com", ":)", "...@", "[2]", "&amp;", "<3"],
]


def words_of(rules, run):
    conventions, shape = rules.conventions, shape_of(run)
    words, start = [], 0
    while start < len(run):
        match = PATTERNS.piece.match(shape, start)
        kind, end = match.lastgroup, match.end()
        if kind == "elided" and not conventions.is_shortened(run[start:end]):
            end = start + 1
        if kind == "word":
            end = rules.extend_word(run, shape, start, REST_OF_WORD.match(shape, end).end())
            is_half = shape[end:] == "-" and shape[start:end].isalpha()
            for token in [run[start:end]] if is_half else rules.cut(run[start:end]):
                words += [token] if isinstance(token, str) else token.words
            if (
                re.match(r"\.(?!\.\.)", shape[end:])
                and isinstance(token, str)
                and threshold_after_abbreviation(conventions, token, shape[end + 1 : end + 2])
            ):
                words[-1:], end = (
                    [token + "."] if conventions.keeps_periods else [token, "."],
                    end + 1,
                )
        elif kind == "footnote":
            words += re.fullmatch(r"(.)(\d+)(.+)", run[start:end]).groups()
        elif kind == "stop" and conventions.splits_stops(run[start:end]):
            words += run[start:end]
        else:
            words.append(run[start:end])
        start = end
    return words


def test_the_scanner_agrees_with_the_reference(tokenizer):
    rules, choose = WordRules(*tokenizer._arguments), random.Random(0)
    for _ in range(6000):
        run = "".join(choose.choices(FRAGMENTS, k=choose.randint(1, 6)))
        words = words_of(rules, run)
        released = [*words[:-1], words[-1].removesuffix("."), "."]  # if the sentence ends there
        assert tokenizer.split(run + " ,").words[:-1] in (words, released), run
