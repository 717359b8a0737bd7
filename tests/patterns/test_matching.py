"""The automaton beside a search that tries every way to read a pattern."""

import random
import re

import pytest

from hmmtag.patterns import Finder, Inventory, PatternError
from hmmtag.tokens.columns import Tokens

WORDS, TAGS = ["a", "A", "ab", "b"], ["X", "Y", "Z"]
FEATS = ["_", "F=p", "F=p,q", "F=q|G=p"]
ANYTHING = Inventory("the test", ["feats"], lambda _: None, lambda: "en", "")


def condition(choose, depth):
    """Its text, and a function of a word, its tag and its features."""
    kind = choose.randrange(7 if depth else 4)
    if kind == 0:
        tag = choose.choice(TAGS)
        return f'{choose.choice(["tag", "pos"])}="{tag}"', lambda word: word[1] == tag
    if kind == 1:
        value, flag = choose.choice(["a", "a.*", "a|b"]), choose.choice(["", "%c"])
        flags = re.IGNORECASE if flag else 0
        return f'word="{value}"{flag}', lambda word: bool(re.fullmatch(value, word[0], flags))
    if kind == 2:
        return 'F="q"', lambda word: word[2] in ("F=p,q", "F=q|G=p")
    if kind == 3:
        return 'G != "p"', lambda word: word[2] != "F=q|G=p"
    (one, first), (other, second) = condition(choose, depth - 1), condition(choose, depth - 1)
    if kind == 4:
        return f"!({one})", lambda word: not first(word)
    if kind == 5:
        return f"({one} & {other})", lambda word: first(word) and second(word)
    return f"({one} | {other})", lambda word: first(word) or second(word)


def pattern(choose, depth):
    """Its text, and a function from a sentence and a start to all the places where it can end."""
    kind = choose.randrange(7 if depth else 3)
    if kind < 3:
        tag = choose.choice(TAGS)
        inner, test = condition(choose, 2)
        text, fits = [(f"[{inner}]", test), (tag, lambda w: w[1] == tag), ("[]", bool)][kind]
        return text, lambda words, at: {at + 1} if at < len(words) and fits(words[at]) else set()
    (one, first), (other, second) = pattern(choose, depth - 1), pattern(choose, depth - 1)
    if kind == 3:
        return f"({one} | {other})", lambda words, at: first(words, at) | second(words, at)
    if kind == 4:
        return f"({one} {other})", lambda w, at: {e for m in first(w, at) for e in second(w, m)}
    marks = {"?": (0, 1), "*": (0, 20), "+": (1, 20), "{2}": (2, 2), "{0}": (0, 0)}
    marks |= {"{1,3}": (1, 3), "{2,}": (2, 20), "{,2}": (0, 2)}
    mark, (least, most) = choose.choice(list(marks.items()))

    def repeated(words, at):
        ends, reached = set(), {at}
        for times in range(most + 1):
            ends |= reached if times >= least else set()
            reached = {end for middle in reached for end in first(words, middle)}
        return ends

    return f"({one}){mark}", repeated


def by_brute_force(ends_of, sentences):
    found, first = [], 0
    for number, words in enumerate(sentences):
        at = 0
        while at < len(words):
            end = max(ends_of(words, at), default=at)
            found += [[number, first + at, first + end]] * (end > at)
            at = max(end, at + 1)
        first += len(words)
    return found


def tokens_of(sentences):
    tokens = Tokens([word[0] for word in words] for words in sentences)
    for place, name in enumerate(("tag", "feats"), 1):
        tokens.columns[name] = [word[place] for words in sentences for word in words]
    return tokens


@pytest.mark.parametrize("seed", range(4))
def test_the_matches_are_those_of_a_brute_force_search(seed):
    choose, total = random.Random(seed), 0
    for _ in range(100):
        text, ends_of = pattern(choose, 3)
        # Choices that never match spread the states over several machine words.
        finder = Finder(choose.choice(["", "W{60} | ", "W{125} | "]) + text, ANYTHING)
        for _ in range(2):
            sentences = [
                [
                    tuple(map(choose.choice, (WORDS, TAGS, FEATS)))
                    for _ in range(choose.randrange(9))
                ]
                for _ in range(4)
            ]
            expected = by_brute_force(ends_of, sentences)
            assert finder.matches(tokens_of(sentences)).tolist() == expected, text
            total += len(expected)
    assert total > 500


@pytest.mark.parametrize(("text", "count"), [('([]*)* "z"', 0), ('X | X []* "z"', 300_000)])
def test_a_long_sentence_is_never_read_again_from_each_word(text, count):
    assert len(Finder(text, ANYTHING).matches(tokens_of([[("a", "X", "_")] * 300_000]))) == count


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "character 1 of ▶: expected a word"),
        ("X (Y", r'character 5 of X \(Y▶: expected "\)"'),
        ("X Y)", r'X Y▶\): "\)" closes nothing'),
        ('[tag="X" word="a"]', r'▶word="a"\]: expected "\]"'),
        ("[tag=X]", r"▶X\]: expected a value in quotes"),
        ("[X]", "expected = or !="),
        ('tag="X"', "goes in square brackets"),
        ('"a', "never closed"),
        ('X "?"', r'X "▶\?": this is no regular expression'),
        ('"a"%d', "▶%d: the only flag"),
        ("X{3,2}", "greater than the second"),
        ("X{a}", "expected a number of times"),
        ("X**", r"X\*▶\*: expected a word"),
        ("X{501}", "over 500 words"),
        ("((X{999}){999}){999999999}", "over 500 words"),
        ("(" * 60 + "X" + ")" * 60, "nested over 50"),
        ("[" + "!" * 9000 + 'tag="X"]', "nested over 50"),
        ("X " * 6000, "over 10,000 characters"),
        ("X \x1b", "X ▶ : expected a word"),
    ],
)
def test_a_faulty_pattern_gets_an_error_that_points_at_the_place(text, message):
    with pytest.raises(PatternError, match=message):
        Finder(text, ANYTHING)
