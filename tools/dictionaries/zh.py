"""Chinese, from jieba's words. OpenCC gives each its spelling in traditional characters."""

import functools

from dictionaries.costs import cost_of_share

# jieba gives a word one tag, of Peking University's set. Each may stand for several of these.
_KINDS = {
    "NOUN": "n ng g s t tg j vn an l f q mq k h",
    "PROPN": "nr nrt nrfg ns nt nz j",
    "VERB": "v vg vi vq vd vn i l",
    "ADJ": "a ag ad an b z i",
    "ADV": "d dg df ad vd z",
    "NUM": "m mg mq",
    "PRON": "r rr rz rg",
    "ADP": "p f",
    "CCONJ": "c",
    "PART": "u uz uv ul uj ug ud y e o k h",
    "X": "x zg",
}
_LONGEST = 4  # the treebank cuts nearly all longer ones
_FILLER_COUNT = 3  # jieba gives this to the words that it did not count


def rows(sources):
    for form, _, kind in _words(sources):
        yield from ((form, tag, form, "_") for tag in _tags(kind))


def costs(sources):
    words = sorted(_words(sources), key=lambda word: word[1])  # of two spellings, the last wins
    total = sum(count for _, count, _ in words)
    return {form: cost_of_share(count / total) for form, count, _ in words}


@functools.cache
def _tags(kind):
    return [tag for tag, kinds in _KINDS.items() if kind in kinds.split()]


@functools.cache
def _words(sources):
    from opencc import OpenCC

    lines = (line.split() for line in sources.lines("jieba", "jieba/dict.txt"))
    words = [
        (form, int(count), kind)
        for form, count, kind in lines
        if len(form) <= (_LONGEST if int(count) > _FILLER_COUNT else 2)
    ]
    forms = "\n".join(form for form, _, _ in words)
    for script in ("s2tw", "s2t"):  # Taiwan's characters, and OpenCC's own standard
        others = OpenCC(script).convert(forms).split("\n")
        words += [(other, *word[1:]) for other, word in zip(others, words, strict=False)]
    return list(dict.fromkeys(words))
