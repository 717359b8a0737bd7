"""French, from the Lefff."""

import functools
import re

from dictionaries.features import GENDERS, NUMBERS, feats, finite, table

AUXILIARIES = {"être", "avoir", "faire"}
_TAGS = table(
    "v:VERB nc:NOUN adj:ADJ adv:ADV advneg:ADV np:PROPN prep:ADP det:DET pro:PRON pres:INTJ"
)
_MOODS_AND_TENSES = table(
    "P:Ind,Pres F:Ind,Fut I:Ind,Imp J:Ind,Past C:Cnd,Pres Y:Imp,Pres S:Sub,Pres T:Sub,Imp"
)
# The Lefff writes the ligature as two letters.
_LIGATURE = re.compile("oe(?=u|il)")


def rows(sources):
    lines = [line.split("\t") for line in sources.lines("lefff", ".mlex")]
    feminines = {form for form, kind, _, code in lines if (kind, code) == ("nc", "fs")}
    masculines = {lemma: form for form, _, lemma, code in lines if code in ("Kms", "Km")}
    for form, kind, lemma, code in lines:
        if kind not in _TAGS or " " in form or "_" in form + lemma or not form[0].isalpha():
            continue
        if kind == "nc" and "f" in code and form.removesuffix("s") in feminines:
            lemma = form.removesuffix("s")
        if kind == "nc" and len(lemma) > len(form) + 2:  # an abbreviation
            lemma = form
        if kind == "adj" and code.startswith("K"):
            lemma = masculines.get(lemma)
        if lemma is None or (kind == "adj" and code == "G"):
            continue
        for spelling in dict.fromkeys([form, _LIGATURE.sub("œ", form)]):
            for features in _features(kind, code):
                yield spelling, _TAGS[kind], _LIGATURE.sub("œ", lemma), features


@functools.cache
def _features(kind, code):
    gender = next((GENDERS[letter] for letter in code if letter in "mf"), None)
    number = next((NUMBERS[letter] for letter in code if letter in "sp"), None)
    if kind != "v":
        return [feats(Gender=gender, Number=number) if kind in ("nc", "adj") else "_"]
    if code in ("W", "G"):
        return ["VerbForm=Inf" if code == "W" else "Tense=Pres|VerbForm=Part"]
    if code.startswith("K"):
        return [feats(Gender=gender, Number=number, Tense="Past", VerbForm="Part")]
    return [
        finite(*_MOODS_AND_TENSES[letter].split(","), person, number)
        for letter in re.findall("[A-Z]", code)
        for person in re.findall(r"\d", code)
    ]
