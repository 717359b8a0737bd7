"""Spanish, from FreeLing's dictionary, whose tags are EAGLES codes."""

import functools
import re

from dictionaries.features import GENDERS, NUMBERS, feats, finite, table

AUXILIARIES = {"ser", "estar", "haber", "poder", "deber"}
_TAGS = table("N:NOUN A:ADJ V:VERB R:ADV I:INTJ D:DET P:PRON S:ADP CC:CCONJ CS:SCONJ AP:DET")
_TENSES = table("P:Pres I:Imp F:Fut S:Past")


def rows(sources):
    for part in ("verb", "vaux", "nom", "adj", "adv", "int", "tanc"):
        lines = [line.split() for line in sources.lines("freeling", f"/MM.{part}")]
        feminines = {form for form, _, code in lines if code.startswith("NCFS")}
        for form, lemma, code in lines:
            tag = _TAGS.get(code[:2]) or _TAGS.get(code[0])
            if tag is None or "+" in code:
                continue
            if code.startswith("NCF") and form.removesuffix("s") in feminines:
                lemma = form.removesuffix("s")
            if code.startswith("AO"):  # an ordinal's lemma is in digits
                lemma = re.sub("[oa]?s?$", "o", form, count=1)
            yield form, tag, lemma, _features(code)
            if code.startswith("VMP"):  # the treebank takes many participles for adjectives
                singular = form.removesuffix("s")[:-1] + "o"
                yield form, "ADJ", singular, _nominal(code[6], code[5])


def _nominal(gender, number, **more):
    return feats(Gender=GENDERS.get(gender.lower()), Number=NUMBERS.get(number.lower()), **more)


@functools.cache
def _features(code):
    if code[0] == "N":
        return _nominal(code[2], code[3])
    if code[:2] in ("AQ", "AO"):
        return _nominal(code[3], code[4])
    if code[0] != "V":
        return "_"
    mood, tense, person, number, gender = code[2:7]
    if mood in "NG":
        return feats(VerbForm="Inf" if mood == "N" else "Ger")
    if mood == "P":
        return _nominal(gender, number, VerbForm="Part")
    mood = "Cnd" if tense == "C" else {"I": "Ind", "S": "Sub", "M": "Imp"}[mood]
    return finite(mood, _TENSES.get(tense), person, NUMBERS[number.lower()])
