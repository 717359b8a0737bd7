"""Italian, from Morph-it. One copy has its features, and spaCy's has more of its forms."""

import re
from collections import defaultdict

from dictionaries.features import GENDERS, NUMBERS, PERSONS_AND_NUMBERS, feats, finite, table

AUXILIARIES = {"essere", "avere", "potere", "dovere", "volere", "stare", "venire", "andare"}
_MOODS = table("ind:Ind sub:Sub cond:Cnd impr:Imp")
_TENSES = table("pres:Pres past:Past impf:Imp fut:Fut")
_CLITIC = re.compile("([mtcvs]i|l[aeio]|ne|gli)$")
# What the copy with features lacks, or has in a rare spelling, by person and number.
_MISSING = {
    ("essere", "Ind", "Pres"): "sono sei è siamo siete sono",
    ("essere", "Ind", "Imp"): "ero eri era eravamo eravate erano",
    ("essere", "Ind", "Past"): "fui fosti fu fummo foste furono",
    ("essere", "Ind", "Fut"): "sarò sarai sarà saremo sarete saranno",
    ("essere", "Cnd", "Pres"): "sarei saresti sarebbe saremmo sareste sarebbero",
    ("essere", "Sub", "Pres"): "sia sia sia siamo siate siano",
    ("essere", "Sub", "Imp"): "fossi fossi fosse fossimo foste fossero",
    ("essere", "Imp", "Pres"): "- sii - - siate -",
    ("avere", "Ind", "Pres"): "ho hai ha abbiamo avete hanno",
    ("avere", "Ind", "Imp"): "avevo avevi aveva avevamo avevate avevano",
    ("avere", "Ind", "Past"): "ebbi avesti ebbe avemmo aveste ebbero",
    ("avere", "Ind", "Fut"): "avrò avrai avrà avremo avrete avranno",
    ("avere", "Cnd", "Pres"): "avrei avresti avrebbe avremmo avreste avrebbero",
    ("avere", "Sub", "Pres"): "abbia abbia abbia abbiamo abbiate abbiano",
    ("avere", "Sub", "Imp"): "avessi avessi avesse avessimo aveste avessero",
    ("avere", "Imp", "Pres"): "- abbi - - abbiate -",
    ("dare", "Ind", "Pres"): "do dai - - - -",
    ("dare", "Imp", "Pres"): "- dai,da',da - - - -",
    ("dire", "Imp", "Pres"): "- di',dì,di - - - -",
    ("fare", "Imp", "Pres"): "- fai,fa',fa - - - -",
    ("stare", "Imp", "Pres"): "- stai,sta',sta - - - -",
    ("andare", "Imp", "Pres"): "- vai,va',va - - - -",
}
_PARTICIPLES = table("essere:stat avere:avut vedere:vist perdere:pers")


def rows(sources):
    def looked_up(kind):
        pairs = sources.json("spacy", f"it_lemma_lookup_{kind}.json.gz").items()
        return [(_mended(form), _mended(lemma)) for form, lemma in pairs]

    described = [*_verbs(sources), *_nouns(sources), *_adjectives(sources)]
    verb_forms = {form for form, tag, _, _ in described if tag == "VERB"}
    known = {row[:3] if row[1] == "VERB" else row[:2] for row in described}
    # The treebanks give "ragazza" the lemma "ragazzo", as spaCy's table does.
    nouns = dict(looked_up("noun"))
    for form, tag, lemma, features in described:
        if tag == "NOUN" and nouns.get(lemma, "") == lemma[:-1] + "o":
            lemma = nouns[lemma]
        if tag != "VERB" or lemma.endswith("re"):
            yield form, tag, lemma, features
    for kind in ("verb", "aux", "noun", "adj", "adv"):
        for form, lemma in looked_up(kind):
            tag = "VERB" if kind == "aux" else "PROPN" if form[0].isupper() else kind.upper()
            if (form, tag) in known or (form, tag, lemma) in known:
                continue
            if tag == "VERB" and (_has_clitic(form, verb_forms) or not lemma.endswith("re")):
                continue
            yield form, tag, lemma, "_"


def _mended(text):
    return text.encode("latin-1").decode() if "Ã" in text else text


def _has_clitic(form, verb_forms):
    """Such a form stays unlisted, so that it is split."""
    for _ in range(2):
        form, count = _CLITIC.subn("", form)
        if count and {form, form[:-1]} & verb_forms:
            return True
        form = re.sub("(?<=[mtcvsl])e$|(?<=gli)e$", "i", form).replace("glii", "gli")
    return False


def _verbs(sources):
    cells = defaultdict(list)
    for (lemma, mood, tense), forms in _MISSING.items():
        for choices, who in zip(forms.split(), PERSONS_AND_NUMBERS, strict=True):
            cells[lemma, finite(mood, tense, *who)] += set(choices.split(",")) - {"-"}
    for lemma, stem in _PARTICIPLES.items():
        for ending, who in zip("oaie", ("S", "SF", "P", "PF"), strict=True):
            cells[lemma, _participle(who)].append(stem + ending)
    for lemma, gerund in (("essere", "essendo"), ("avere", "avendo")):
        cells[lemma, "VerbForm=Inf"] += lemma, lemma[:-1]
        cells[lemma, "VerbForm=Ger"].append(gerund)
    for lemma, moods in sources.json("morph-it-verbs", "/verbs.json").items():
        cells[lemma, "VerbForm=Inf"] += lemma, re.sub("(?<=r)r?e$", "", lemma)  # as before a clitic
        if future := moods.get("ind", {}).get("fut", {}).get("S3"):
            cells[lemma, finite("Ind", "Fut", "1", "Sing")].append(future[:-1] + "ò")
        if gerund := re.match(".*ndo", moods.get("ger", {}).get("pres", "")):
            cells[lemma, "VerbForm=Ger"].append(gerund[0])
        for who, form in moods.get("part", {}).get("past", {}).items():
            cells[lemma, _participle(who)].append(form)
        for mood in moods.keys() & _MOODS.keys():
            for tense, forms in moods[mood].items():
                for (number, person), form in forms.items():
                    who = person, NUMBERS[number.lower()]
                    cells[lemma, finite(_MOODS[mood], _TENSES[tense], *who)].append(form)
    for (lemma, features), forms in sorted(cells.items()):
        yield from ((form, "VERB", lemma, features) for form in sorted(forms))


def _participle(who):
    gender, number = "Fem" if "F" in who else "Masc", NUMBERS[who[0].lower()]
    return feats(Gender=gender, Number=number, Tense="Past", VerbForm="Part")


def _nouns(sources):
    for lemma, entry in sources.json("morph-it-nouns", "/words.json").items():
        gender = GENDERS.get(entry.get("G", "").lower())
        if lemma.endswith(("ista", "ante", "ente")):  # most of these have both, and one is given
            gender = None
        yield entry.get("S") or lemma, "NOUN", lemma, feats(Gender=gender, Number="Sing")
        if entry.get("P"):
            yield entry["P"], "NOUN", lemma, feats(Gender=gender, Number="Plur")


def _adjectives(sources):
    for lemma, entry in sources.json("morph-it-adjectives", "/adjectives.json").items():
        for code, form in ({"MS": lemma} | entry).items():
            gender, number = code.lower()
            if form:
                yield form, "ADJ", lemma, feats(Gender=GENDERS[gender], Number=NUMBERS[number])
