"""Converts public lexicons to dictionaries, in the conventions of each bundled model's treebank.

The converter of a language is the module with its code. Its `rows(sources)` gives each (form, tag,
lemma, features). It may also have `AUXILIARIES`, the lemmas of the verbs that can be AUX, and
`costs(sources)`, which maps forms to their costs in splitting unspaced text.
"""

import importlib
from collections import defaultdict

from dictionaries.sources import Sources
from hmmtag.dictionary import build_dictionary

# Frequencies are logarithms, on which a step of 100 is a factor of 10.
_FAR_RARER = 230


def build(code, folder, may_fetch=False):
    converter = importlib.import_module(f"{__name__}.{code}")
    sources = Sources(folder, may_fetch)
    rows = converter.rows(sources)
    if hasattr(converter, "costs"):
        return build_dictionary(rows, converter.costs(sources))
    rows = _likeliest_first(rows, sources.frequency(code))
    return build_dictionary(_with_auxiliaries(rows, converter.AUXILIARIES))


def _likeliest_first(rows, frequency):
    """The rows by how common their lemma is, less the verbs that are far too rare for a form.

    Spanish "mesa" is a form of "mesar", but that verb's other forms show that it is never meant.
    """
    lexemes = defaultdict(list)
    for row in rows:
        lexemes[row[2], row[1]].append(row)
    forms = {key: {row[0].lower() for row in group} for key, group in lexemes.items()}
    met, shared = set(), set()
    for own in forms.values():
        shared |= met & own
        met |= own
    # A form is only taken from a verb if another word keeps it.
    others = set().union(*(own for (_, tag), own in forms.items() if tag != "VERB"))
    for key in sorted(lexemes, key=lambda key: -sum(map(frequency, forms[key]))):
        unmeant = set()
        if key[1] == "VERB" and (telling := forms[key] - shared):
            limit = max(*map(frequency, telling), 100) + _FAR_RARER
            unmeant = {form for form in forms[key] & others if frequency(form) > limit}
        others |= forms[key] - unmeant
        yield from (row for row in lexemes[key] if row[0] not in unmeant or "=Fin" not in row[3])


def _with_auxiliaries(rows, auxiliaries):
    for form, tag, lemma, feats in rows:
        yield form, tag, lemma, feats
        if tag == "VERB" and lemma in auxiliaries:
            yield form, "AUX", lemma, feats
