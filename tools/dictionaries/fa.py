"""Persian, from the words of Hazm and Wiktionary. A verb has its past stem for a lemma."""

import itertools

from dictionaries.features import PERSONS_AND_NUMBERS, feats, finite, parsed, table

AUXILIARIES = {"بود", "خواست"}
_HALF_SPACE = "\u200c"
_HAZM_TAGS = table("N:NOUN AJ:ADJ ADV:ADV")
_WIKTIONARY_TAGS = table("noun:NOUN adj:ADJ adv:ADV name:PROPN")
_PERSON_ENDINGS = ["م", "ی", "د", "یم", "ید", "ند"]
_PERFECT_ENDINGS = ["ام", "ای", "", "ایم", "اید", "اند"]
_PREVERBS = ("بر", "در", "باز")  # which the treebank leaves out of the lemma
_OWNERS = ("م", "ت", "ش", "مان", "تان", "شان")  # my, your and so on
_UNJOINED = tuple("ادذرزژو")  # no half-space is needed after these


def rows(sources):
    frequency = sources.frequency("fa")
    for line in sources.lines("hazm", "/data/verbs.dat"):
        past, _, present = line.partition("#")
        if past and present not in ("", "هست") and " " not in line:
            for form, features in _verb_forms(past, present):
                for spelling in (form, *filter(frequency, (p + form for p in _PREVERBS))):
                    yield spelling, "VERB", past, features
    for (person, number), ending in zip(PERSONS_AND_NUMBERS, _PERSON_ENDINGS, strict=True):
        for stem, polarity in (("هست", None), ("نیست", "Neg")):
            features = feats(Number=number, Person=person, Polarity=polarity, Tense="Pres")
            yield stem + ending * (ending != "د"), "VERB", "هست", features
    words, headwords = set(), set()
    for lemma, kind, forms in sources.wiktionary("wiktionary-fa"):
        if kind in _WIKTIONARY_TAGS:
            words.add((lemma, _WIKTIONARY_TAGS[kind]))
        for form in filter(frequency, forms) if kind == "noun" and len(forms) < 8 else ():
            if not (form.isascii() or form.startswith(lemma[:-1])):  # an Arabic plural
                yield form, "NOUN", lemma, "Number=Plur"
    for word, _, kinds in (line.split("\t") for line in sources.lines("hazm", "/data/words.dat")):
        headwords.add(word)
        if "PL" not in kinds:
            words |= {(word, _HAZM_TAGS[kind]) for kind in kinds.split(",") if kind in _HAZM_TAGS}
    for lemma, tag in sorted(words):
        if " " not in lemma and not lemma.isascii():
            for form, features in _nominal_forms(lemma, tag, frequency):
                # A final ی makes new words, as well as indefinite forms.
                is_derived = form in headwords and form.endswith("ی") and "Plur" not in features
                if form == lemma or not (is_derived or (form, tag) in words):
                    yield form, tag, lemma, features


def _nominal_forms(lemma, tag, frequency):
    joints = ["", _HALF_SPACE] if not lemma.endswith(_UNJOINED) else [""]
    indefinite = lemma + {"ه": _HALF_SPACE + "ای", "ا": "یی", "و": "یی"}.get(lemma[-1], "ی")
    if tag == "NOUN":
        yield from ((form, "Number=Sing") for form in (lemma, indefinite))
        if lemma.endswith("ه"):  # with the linking -e written out
            yield from ((lemma + link, "Number=Sing") for link in ("\u0654", _HALF_SPACE + "ی"))
        for joint, ending in itertools.product(joints, ("ها", "های", "هایی")):
            yield lemma + joint + ending, "Number=Plur"
        if lemma.endswith(("ا", "و")):
            yield lemma + "ی", "Number=Sing"
        plurals = (lemma + "ان", lemma + "یان", lemma.removesuffix("ه") + "ات")
        yield from ((form, "Number=Plur") for form in filter(frequency, plurals))
        owned = (lemma + "ی" * lemma.endswith(("ا", "و")) + owner for owner in _OWNERS)
        yield from ((form, "Number=Sing") for form in filter(frequency, owned))
    elif tag == "ADJ":
        yield from ((form, "Degree=Pos") for form in (lemma, indefinite))
        for joint in joints:
            yield lemma + joint + "تر", "Degree=Cmp"
            yield lemma + joint + "ترین", "Degree=Sup"
    else:
        yield lemma, "_"


def _prefixed(prefix, stem):
    if prefix.endswith("می"):
        return [prefix + _HALF_SPACE + stem, prefix + stem]
    if prefix and stem.startswith(("آ", "ا")) and not stem.startswith("ای"):
        return [prefix + "ی" + ("ا" if stem[0] == "آ" else "") + stem[1:]]
    return [prefix + stem]


def _verb_forms(past, present):
    # A stem that ends in a vowel takes a glide. In "رو", "شو" and "دو" the last letter is none.
    has_vowel = present.endswith(("ا", "آ")) or (present.endswith("و") and past.endswith("ت"))
    glided = present + "ی" * (has_vowel and present != "رو")
    for n, (person, number) in enumerate(PERSONS_AND_NUMBERS):
        ending, who = _PERSON_ENDINGS[n], {"Person": person, "Number": number}
        perfect = past + "ه" + (_PERFECT_ENDINGS[n] and _HALF_SPACE + _PERFECT_ENDINGS[n])
        for negation, polarity in (("", None), ("ن", "Neg")):
            cells = [
                (negation + "می", glided + ending, feats(Tense="Pres", **who)),
                (negation or "ب", glided + ending, finite("Sub", "Pres", person, number)),
                (negation, glided + ending, "_"),
                (negation, perfect, feats(VerbForm="Part", **who)),
            ]
            for prefix in (negation, negation + "می"):
                cells.append((prefix, past + ending * (n != 2), feats(Tense="Past", **who)))
            if person == "2":
                stems = dict.fromkeys([present, glided]) if n == 1 else [glided + ending]
                cells += [(negation or "ب", s, finite("Imp", None, person, number)) for s in stems]
            for prefix, stem, features in cells:
                values = parsed(features)
                for form in _prefixed(prefix, stem):
                    yield form, feats(**(values or who), Polarity=polarity)
