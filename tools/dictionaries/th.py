"""Thai, from PyThaiNLP's list of words and its counts of the Thai National Corpus."""

import re

from dictionaries.costs import cost_of_share

_LEAST_COUNT = 3  # of a word that only the corpus has
_THAI = re.compile("[\u0e01-\u0e4e][\u0e01-\u0e4e.]*")


def rows(sources):
    """The lists have no tags."""
    return ((form, "X", form, "_") for form in costs(sources))


def costs(sources):
    lines = (line.split("\t") for line in sources.lines("pythainlp", "/tnc_freq.txt"))
    counts = {form: int(count) for form, count in lines}
    total = sum(counts.values())
    forms = {form for form, count in counts.items() if count >= _LEAST_COUNT}
    forms.update(sources.lines("pythainlp", "/words_th.txt"))
    return {
        form: cost_of_share(counts.get(form, 0.5) / total)
        for form in sorted(filter(_THAI.fullmatch, forms))
    }
