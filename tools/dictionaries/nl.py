"""Dutch, from UniMorph's verbs and spaCy's tables, with the regular forms that those lack."""

import re
from collections import defaultdict

from dictionaries.features import feats, finite, parsed
from hmmtag.dictionary.files import read_dictionary

AUXILIARIES = {"zijn", "hebben", "worden", "kunnen", "moeten", "zullen", "mogen"}
_PRESENT, _PAST = (
    {number: finite(None, tense, None, number) for number in ("Sing", "Plur")}
    for tense in ("Pres", "Past")
)
_INFINITIVE, _PARTICIPLE = "VerbForm=Inf", "VerbForm=Part"
_LEAST_DIMINUTIVE_BASE = 300  # a frequency


def rows(sources):
    frequency = sources.frequency("nl")
    index = sources.json("spacy", "nl_lemma_index.json.gz")
    exceptions = sources.json("spacy", "nl_lemma_exc.json.gz")
    forms = defaultdict(set)  # of each lemma, whatever its tag
    for form, lemma in sources.json("spacy", "nl_lemma_lookup.json.gz").items():
        forms[lemma].add(form)
    tagged = {kind: defaultdict(set) for kind in ("verb", "noun", "adj")}
    for kind, own in tagged.items():
        for form, lemmas in exceptions[kind].items():
            for lemma in lemmas:
                own[lemma].add(form)

    index = {kind: set(lemmas) for kind, lemmas in index.items()}
    verbs = _unimorph_verbs(sources)
    # The index lacks many verbs whose participle is like their infinitive, such as "vergeten".
    more = {lemma for lemma, own in forms.items() if {lemma + "d", lemma + "de"} <= own}
    for lemma in sorted({*index["verb"], *tagged["verb"], *verbs, *more}):
        if lemma.endswith(("en", "ën", "aan")) and " " not in lemma:
            listed = forms[lemma] | tagged["verb"][lemma]
            for form, features in _verb_forms(lemma, listed, verbs, frequency):
                yield form, "VERB", lemma, features
    adjectives = {*index["adj"], *tagged["adj"]}
    adjectives -= {form for lemma in adjectives for form in tagged["adj"][lemma] - {lemma}}
    for lemma in sorted(adjectives):
        made = {stem + ending for stem in _stems(lemma) for ending in ("e", "er", "ere")}
        listed = {form for form in forms[lemma] if re.search("(e|er|st|s)$", form)}
        for form in sorted({lemma, *listed, *tagged["adj"][lemma], *filter(frequency, made)}):
            yield form, "ADJ", lemma, "_"
    for lemma in sorted({*index["noun"], *tagged["noun"]}):
        # The index has many words of other kinds, and unused ones. A noun shows itself by a plural.
        plurals = {form for form in forms[lemma] if form.endswith(("en", "ën", "s", "a", "i"))}
        if lemma in verbs or lemma in index["adj"]:
            plurals = {form for form in plurals if form.endswith("s") and lemma in verbs}
        plurals |= tagged["noun"][lemma]
        if (plurals or frequency(lemma)) and " " not in lemma:
            yield from _noun_rows(lemma, plurals - {lemma}, frequency)


def _noun_rows(lemma, others, frequency):
    yield lemma, "NOUN", lemma, "Number=Sing"
    if not any(form.endswith(("en", "s")) for form in others):
        made = [lemma + "s", lemma + "'s", *(stem + "en" for stem in _stems(lemma))]
        others |= set(filter(frequency, [max(made, key=frequency)]))
    if frequency(lemma) >= _LEAST_DIMINUTIVE_BASE:
        small = (lemma + link + "je" for link in ("", "t", "p", "et", lemma[-1] + "et"))
        others |= {form + ending for form in filter(frequency, small) for ending in ("", "s")}
    for form in sorted(others):
        yield form, "NOUN", lemma, feats(Number="Sing" if form.endswith("je") else "Plur")


def _stems(word):
    """The spellings that a word may have before a vowel: groot, grote; wit, witte; lief, lieve."""
    if re.search("(^|[^aeiou])[aeiou][^aeiouwx]$", word):
        return [word + word[-1], *([word] if len(re.findall("[aeiou]+", word)) > 1 else [])]
    opened = re.sub(r"([aeou])\1([^aeiou])$", r"\1\2", word)
    return [opened, re.sub("s$", "z", re.sub("f$", "v", opened))]


def _unimorph_verbs(sources):
    verbs = defaultdict(dict)
    for form, tag, lemma, features in read_dictionary(sources.path("unimorph-nld")).rows():
        found = parsed(features)
        if tag == "VERB" and found.get("Mood") == "Ind":
            verbs[lemma][form, (_PRESENT, _PAST)[found["Tense"] == "Past"][found["Number"]]] = None
        elif tag == "VERB" and found.get("VerbForm") == "Part":
            verbs[lemma][form, _PARTICIPLE] = None
    return verbs


def _verb_forms(lemma, listed, verbs, frequency):
    described = {(lemma, _INFINITIVE), (lemma, _PRESENT["Plur"]), *verbs.get(lemma, ())}
    if lemma in listed and re.match("be|ver|ont|her|ge", lemma):
        described.add((lemma, _PARTICIPLE))
    ends = (lemma[at:] for at in range(2, len(lemma) - 3))
    if lemma not in verbs and (base := next(filter(verbs.__contains__, ends), None)):
        prefix = lemma.removesuffix(base)
        for form, features in verbs[base]:
            spellings = [prefix + form, prefix + form.removeprefix("ge")]
            if frequency(best := max(spellings, key=frequency)):
                described.add((best, features))
    if lemma not in verbs:
        stem = max(
            _verb_stems(lemma), key=lambda s: (s in listed, frequency(s + "t"), frequency(s))
        )
        past = stem + ("te" if re.search("([tkfsp]|ch)en$", lemma) else "de")
        described |= {(form, _PRESENT["Sing"]) for form in (stem, stem.removesuffix("t") + "t")}
        if past in listed or frequency(past):
            described |= {(past, _PAST["Sing"]), (past + "n", _PAST["Plur"])}
            participle = stem.removesuffix(past[-2]) + past[-2]
            participles = filter(frequency, ["ge" + participle])
            described |= {(form, _PARTICIPLE) for form in participles}
            if re.match("be|ver|ont|her|ge|er", lemma):
                described.add((participle, _PARTICIPLE))
    described |= {(lemma + ending, _PARTICIPLE) for ending in ("d", "de") if frequency(lemma + "d")}
    for form in [form for form, features in described if features == _PARTICIPLE]:
        described |= {(s + "e", _PARTICIPLE) for s in _stems(form) if s + "e" in listed}
    return sorted(described | {(form, "_") for form in listed - {form for form, _ in described}})


def _verb_stems(lemma):
    """An e before the last consonant may be long, as in "spelen", or weak, as in "wandelen"."""
    stem = lemma[:-1] if lemma.endswith("aan") else lemma[:-2]
    stems = [re.sub(r"([^aeiou])\1$", r"\1", stem).removesuffix("a" * lemma.endswith("aan"))]
    if long := re.search("(?:^|[^aeiou])([aeou])[^aeiouwx]$", stem):
        stems = [stem[:-1] + long[1] + stem[-1], *stems * (long[1] == "e")]
    return [re.sub("z$", "s", re.sub("v$", "f", stem)) for stem in stems]
