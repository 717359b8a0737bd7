"""Czech, from Wiktionary. It gives no features, so they are read off the endings.

It lists the forms of related words with a lemma's own, has no forms for half of its lemmas, and
lacks many words. So words in use are added, and inflect like the lemmas that end most like them.
"""

import re
from collections import Counter, defaultdict

from dictionaries.features import NUMBERS, feats, finite, parsed, table
from hmmtag.dictionary.store import shared_start

AUXILIARIES = {"být", "bývat"}
_TAGS = table("name:PROPN adv:ADV intj:INTJ prep:ADP pron:PRON verb:VERB adj:ADJ noun:NOUN")
_LEMMA_ENDINGS = {"VERB": "^(?!ne).*t$", "ADJ": "^(?!ne).*(ý|[^aáeě]ní|cí)$", "NOUN": "[^uyýéáiů]$"}
_ADJECTIVE = "(ý|á|é|í|ou|[éí](ho|mu|m)|[ýí](ch|m|mi|ma))$"
_PARTICIPLES = table("l:s la:s,p lo:s li:p ly:p")
# By gender, the cases that an ending can stand for. Their numbers are those of school grammars.
_CASES = dict(zip("1234567", ("Nom", "Gen", "Dat", "Acc", "Voc", "Loc", "Ins"), strict=True))
_ENDINGS = {
    "Masc": table(
        "ovi:s36 ové:p15 ů:p2 ům:p3 ech:p6 ích:p6 ách:p6 emi:p7 em:s7 ěm:s7 ou:s7 a:s24 u:s23456 "
        "e:s2456,p145 ě:s2456,p145 i:s356,p157 y:s2,p1457 é:p15 o:s5 í:p125"
    ),
    "Fem": table(
        "ám:p3 ách:p6 ami:p7 ím:p3 ích:p6 emi:p7 ěmi:p7 mi:p7 ech:p6 em:p3 ou:s7,p26 u:s4 o:s5 "
        "y:s2,p145 e:s2356,p145 ě:s2356,p145 i:s23456,p145 í:s7,p2 :p2"
    ),
    "Neut": table(
        "ům:p3 ech:p6 ích:p6 ách:p6 ím:s7,p3 ími:p7 em:s7 ěm:s7 a:s2,p145 u:s36 y:p7 e:s26,p145 "
        "ě:s26,p145 i:s36,p7 í:p2 :p2"
    ),
}
# The regular verbs: an infinitive's ending, and those of its forms. The first is the present's.
_CONJUGATIONS = {
    "ovat": "uje uji uju ují ujou uj ujme ujte oval",
    "nout": "ne nu nou ni něme něte nul l",
    "at": "á ám ají ej ejme ejte al",
    "it": "í ím il",
    "et": "í ím ejí el",
    "ět": "í ím ějí ěl",
}
_FUTURES = {
    "jít": "půjdu půjde půjdeš půjdou pojď pojďme pojďte",
    "jet": "pojedu pojede pojedeš pojedou",
}
_SHORTENED = str.maketrans("áíétdn", "aieťďň")
_LONGEST_ANALOGY = 5
_LEAST_NEW_FREQUENCY = 220


def rows(sources):
    frequencies = sources.word_frequencies("cs")
    lexemes = defaultdict(lambda: defaultdict(set))
    for lemma, kind, forms in sources.wiktionary("wiktionary-cs"):
        if kind in _TAGS and lemma.isalpha():
            lexemes[_TAGS[kind]][lemma].update(filter(str.isalpha, forms))
    used = [w for w, zipf in frequencies.items() if zipf >= _LEAST_NEW_FREQUENCY and w.isalpha()]
    taken = set()
    for tag in _TAGS.values():
        paradigms = {lemma: {lemma, *forms} for lemma, forms in lexemes[tag].items()}
        if tag == "VERB":
            paradigms = _verb_paradigms(paradigms, used, frequencies)
        if tag == "NOUN":
            paradigms = _noun_paradigms(paradigms)
            for lemma in filter(
                re.compile("..[áeě]ní$").search, sorted(set(used) - taken)
            ):  # the nouns of verbs
                paradigms.setdefault(lemma, {lemma + end for end in ("", "m", "ch", "mi")})
        if tag in _LEMMA_ENDINGS:
            new = [word for word in used if re.search(_LEMMA_ENDINGS[tag], word)]
            _inflect_by_analogy(paradigms, new, taken, frequencies)
        for lemma, forms in paradigms.items() if tag == "ADJ" else ():
            for comparative in filter(frequencies.get, (lemma[:-1] + "ější", lemma[:-1] + "ejší")):
                forms.update(comparative + end for end in ("", "ho", "mu", "m", "ch", "mi"))
        describe = {"VERB": _verb, "NOUN": _noun, "ADJ": _adjective}.get(tag, _uninflected)
        for lemma, forms in paradigms.items():
            for form, features in sorted(set(describe(lemma, forms))):
                taken.add(form.lower())
                # Its tables of pronouns mix several, so their forms stand for themselves.
                yield form, tag, form if tag == "PRON" else lemma, features


def _verb_paradigms(listed, used, frequencies):
    """The regular verbs that are in use, and what Wiktionary adds that is no other verb's."""
    regular = {}
    for lemma in [*listed, *used]:
        if lemma.startswith("ne") and lemma[2:] in frequencies and lemma not in listed:
            continue
        if forms := _conjugated(lemma, listed.get(lemma, ()), frequencies):
            regular[lemma] = forms
    claimed = set().union(*regular.values())
    irregular = defaultdict(set)
    for lemma, forms in listed.items():
        if lemma not in regular and lemma.endswith(("t", "ci")):
            others = [form for form in forms if form in listed and form[-1] == "t"]
            # It may be regular but for its infinitive, as "dát" is.
            theirs = set().union(*(regular.get(other, ()) for other in others))
            irregular[re.sub("ct$", "ci", lemma)] |= {
                form
                for form in forms - theirs
                if all(shared_start(form, other) <= shared_start(form, lemma) for other in others)
                and (form not in claimed or form[0] == lemma[0])
            }
    for lemma, forms in irregular.items():
        if lemma.endswith("jít"):
            forms |= {lemma[:-3] + past for past in ("šel", "šla", "šlo", "šli", "šly")}
        forms.update(_FUTURES.get(lemma, "").split())
    claimed = claimed.union(*irregular.values())
    for lemma in regular.keys() & listed.keys():
        rest = listed[lemma] - claimed
        regular[lemma] |= {form for form in rest if shared_start(form, lemma) > len(lemma) - 5}
    return regular | irregular


def _conjugated(lemma, listed, frequencies):
    ending = next(filter(lemma.endswith, _CONJUGATIONS), None)
    if ending is None or len(stem := lemma[: -len(ending)]) < 2:
        return None
    forms = [stem + end for end in _CONJUGATIONS[ending].split()]
    signs = [forms[0]] if ending == "nout" else [forms[0], forms[-1]]
    if not all(form in (listed if len(listed) > 3 else frequencies) for form in signs):
        return None
    pasts = [form + end for form in forms if form[-1] == "l" for end in "aoiy"]
    if forms[0][-1] == "í":
        short = re.sub("[áíé]?[^aeiouyáéíůý]$", lambda end: end[0].translate(_SHORTENED), stem)
        link = "ě" if stem[-1] in "bdmnptv" else "e"
        commands = [(short, short), (stem + "i", stem + link), (stem + ending[0] + "j",) * 2]
        singular, plural = max(commands, key=lambda pair: frequencies.get(pair[1] + "te", 0))
        forms += [singular, plural + "me", plural + "te"] * (plural + "te" in frequencies)
    return {lemma, *forms, *pasts, *(forms[0] + end for end in ("š", "me", "te"))}


def _noun_paradigms(listed):
    """A form of "učitel" is also listed with "učitelka", from which it is further."""
    listed = {lemma: _without_derived(lemma, forms) for lemma, forms in listed.items()}
    cuts = {
        (form, lemma): len(lemma) - shared_start(form, lemma)
        for lemma, forms in listed.items()
        for form in forms
    }
    least = {form: cuts[form, lemma] for form, lemma in sorted(cuts, key=cuts.get, reverse=True)}
    return {
        lemma: {form for form in forms if cuts[form, lemma] <= least[form] + 1}
        for lemma, forms in listed.items()
    }


def _without_derived(lemma, forms):
    """Less the diminutives and the feminine nouns, which have one more k, and the possessives."""

    def marks(word):
        return len(re.findall("k|c(?!h)|č", word))

    has_possessive = any(form.endswith(("inou", "ovou")) for form in forms - {lemma[:-1] + "ou"})
    possessive = re.compile("(ův|ov[aěouy]|ovou|ový.*|in[aěiouy]?|inou|iný.*)$")
    return {
        form
        for form in forms
        if marks(form) <= marks(lemma)
        and not (has_possessive and form != lemma and possessive.search(form, len(lemma) - 2))
    }


def _inflect_by_analogy(paradigms, new, taken, frequencies):
    """Fill the empty paradigms, and add each `new` word most of whose forms would be in use."""
    patterns = defaultdict(Counter)
    for lemma, forms in paradigms.items():
        if len(forms := [form for form in forms if form[0] == lemma[0]]) > 3:
            kept = min(shared_start(form, lemma) for form in forms)
            pattern = len(lemma) - kept, tuple(sorted(form[kept:] for form in forms))
            for length in range(max(pattern[0], 1), min(_LONGEST_ANALOGY, len(lemma)) + 1):
                patterns[lemma[-length:]][pattern] += 1
    usual = {end: [pattern for pattern, _ in of.most_common(3)] for end, of in patterns.items()}

    def support(forms):
        return sum(frequencies.get(form, 0) - 80 for form in forms)

    def inflected(lemma):
        options = [
            {lemma[: len(lemma) - cut] + ending for ending in endings}
            for length in range(_LONGEST_ANALOGY, 0, -1)
            for cut, endings in usual.get(lemma[-length:], ())
        ]
        return max(options, key=support, default=set())

    for lemma in [lemma for lemma, forms in paradigms.items() if len(forms) <= 3]:
        paradigms[lemma] |= inflected(lemma)
    taken = taken.union(*paradigms.values())
    found = {lemma: inflected(lemma) for lemma in new if lemma not in taken and len(lemma) > 3}
    for lemma in sorted(found, key=lambda lemma: -support(found[lemma])):
        own = [form for form in found[lemma] - taken if form in frequencies]
        if lemma not in taken and len(own) >= max(4, len(found[lemma]) / 3):
            paradigms[lemma] = found[lemma]
            taken |= found[lemma]


def _uninflected(lemma, forms):
    return ((form, "_") for form in forms)


def _adjective(lemma, forms):
    for form in forms:
        if re.match(r"(nej)?(.*[šč]í)", form) and not re.search("[šč][íý]$|ský$|cký$", lemma):
            if re.search(_ADJECTIVE, form):
                plain = form.removeprefix("nej")
                yield from ((plain, "Degree=Cmp"), ("nej" + plain, "Degree=Sup"))
        elif lemma[-1] == "ý" and re.search("í(ho|mu|m|ch|mi|ma)$", form):
            continue  # it belongs to a soft adjective
        elif form == lemma or re.search(_ADJECTIVE, form):
            yield form, "_"
    if re.search("[aeě]ný$", lemma):  # the short forms of a participle
        yield from ((re.sub("an$", "án", lemma[:-1]) + end, "_") for end in ("", *"aoiy"))


def _verb(lemma, forms):
    described = [(lemma, "VerbForm=Inf")]
    described += [
        (form, "VerbForm=Inf") for form in forms if form[:-1] == lemma[:-1] and form[-1] in "it"
    ]
    presents = {form[:-1] for form in forms if form.endswith(("eš", "íš", "áš"))} & forms
    for form in forms:
        head, ending = form[:-2], form[-2:]
        if past := re.search("l[aoiy]?$", form):
            numbers = [NUMBERS[letter] for letter in _PARTICIPLES[past[0]].split(",")]
            described += [(form, feats(Number=n, Tense="Past", VerbForm="Part")) for n in numbers]
        if form in presents:
            cells = (
                ("", "3", "Sing"),
                ("š", "2", "Sing"),
                ("me", "1", "Plur"),
                ("te", "2", "Plur"),
            )
            described += [(form + end, finite("Ind", None, *who)) for end, *who in cells]
        elif ending == "te" and head not in presents and head + "me" in forms:
            singular = head if head in forms and not head.endswith(("e", "ě")) else head[:-1] + "i"
            described.append((singular, finite("Imp", None, "2", "Sing")))
            described.append((form, finite("Imp", None, "2", "Plur")))
            described.append((head + "me", finite("Imp", None, "1", "Plur")))
        elif re.search("[^o]u$|[jc]i$", form) or (form[-1] == "m" and form[:-1] in presents):
            described.append((form, finite("Ind", None, "1", "Sing")))
        if form.endswith(("ou", "í")) and not (
            form.endswith(("ní", "tí")) and form not in presents
        ):
            described.append((form, finite("Ind", None, "3", "Plur")))
    if lemma == "být":  # its forms follow none of these rules
        described = list(_uninflected(lemma, forms))
    for form, features in described:
        values = parsed(features)
        yield form, feats(**values, Polarity=values and "Pos")
        yield "ne" + form, feats(**values, Polarity=values and "Neg")


def _noun(lemma, forms):
    gender = _gender(lemma, forms)
    if gender is None:
        yield from _uninflected(lemma, forms)
        return
    endings = sorted(_ENDINGS[gender], key=len, reverse=True)
    for form in forms:
        if form == lemma:
            cells = "s1" if lemma[-1] == "a" else "s14" if lemma[-1] not in "eěí" else None
        else:
            # An ending does not reach into the letters that the lemma has too, but for its vowel.
            room = len(form) - min(shared_start(form, lemma.rstrip("aeěoí")), len(form))
            fitting = (end for end in endings if form.endswith(end) and len(end) <= room)
            cells = _ENDINGS[gender].get(next(fitting, None))
        if cells is None:
            yield form, feats(Gender=gender)
        for number, *cases in cells.split(",") if cells else ():
            for case in cases:
                yield form, feats(Gender=gender, Number=NUMBERS[number], Case=_CASES[case])


def _gender(lemma, forms):
    def has(*endings):
        return any(form.endswith(endings) for form in forms - {lemma})

    if len(forms) <= 3 or lemma.endswith(("y", "ý", "á", "é", "i")):
        return None
    if lemma.endswith(("o", "um")):
        return "Neut"
    if lemma.endswith("í"):
        return "Neut" if lemma.endswith(("ní", "tí", "ví")) else None
    if has("ů"):
        return "Masc"
    if lemma.endswith("a"):
        return "Fem" if has("ou") else "Neut"
    if lemma.endswith(("e", "ě")):
        return "Neut" if has("em", "ěm") else "Fem"
    return "Fem" if has("í") else None
