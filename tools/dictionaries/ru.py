"""Russian, from OpenCorpora as pymorphy packs it. Needs the DAWG2 package."""

import functools
import struct

from dictionaries.features import feats, table

AUXILIARIES = {"быть"}
_TAGS = table(
    "NOUN:NOUN ADJF:ADJ ADJS:ADJ COMP:ADJ VERB:VERB INFN:VERB PRTF:VERB PRTS:VERB GRND:VERB "
    "NUMR:NUM ADVB:ADV NPRO:PRON PRED:ADV PREP:ADP PRCL:PART INTJ:INTJ"
)
_NAMES = {"Name", "Surn", "Patr", "Geox", "Orgn", "Trad"}
_FEATURES = {
    "Animacy": table("anim:Anim inan:Inan"),
    "Aspect": table("perf:Perf impf:Imp"),
    "Case": table(
        "nomn:Nom gent:Gen datv:Dat accs:Acc ablt:Ins loct:Loc voct:Voc gen2:Gen acc2:Acc loc2:Loc"
    ),
    "Degree": table("ADJF:Pos ADJS:Pos COMP:Cmp"),
    "Gender": table("masc:Masc femn:Fem neut:Neut"),
    "Mood": table("indc:Ind impr:Imp"),
    "Number": table("sing:Sing plur:Plur"),
    "Person": table("1per:1 2per:2 3per:3 excl:2 incl:1"),
    "Tense": table("pres:Pres past:Past futr:Fut"),
    "Variant": table("ADJS:Short PRTS:Short"),
    "VerbForm": table("VERB:Fin INFN:Inf PRTF:Part PRTS:Part GRND:Conv"),
    "Voice": table("pssv:Pass"),
}
_LEFT_OUT = {"Erro", "Dist", "Abbr", "Init"}
_PREFIXES = ["", "по", "наи"]


def rows(sources):
    import dawg

    words = dawg.RecordDAWG(">HH").frombytes(sources.member("opencorpora", "/words.dawg"))
    endings = sources.json("opencorpora", "/suffixes.json")
    codes = sources.json("opencorpora", "/gramtab-opencorpora-int.json")
    paradigms = _paradigms(sources.member("opencorpora", "/paradigms.array"))
    frequency = sources.frequency("ru")
    for form, (number, place) in words.iteritems():
        ending, code, prefix = paradigms[number][place]
        tag, features = _tag_and_features(codes[code], form.endswith(("ся", "сь")))
        plain = form.replace("ё", "е")
        # Participles and names are most of the source, and most of their forms are never used.
        if tag is None or (
            (tag == "PROPN" or "=Part" in features or prefix) and not frequency(plain)
        ):
            continue
        stem = plain[len(_PREFIXES[prefix]) : len(form) - len(endings[ending])]
        lemma = stem + endings[paradigms[number][0][0]].replace("ё", "е")
        if "V-be" in codes[code] and lemma.endswith("ие"):  # "счастье" is listed as a variant
            lemma = lemma[:-2] + "ье"
        for spelling in dict.fromkeys([form, plain]):
            if tag == "PROPN":
                yield spelling.title(), tag, lemma.title(), features
            else:
                yield spelling, tag, lemma, features


def _paradigms(content):
    """Each is its size, and then the endings, the codes and the prefixes of its forms."""
    count, *numbers = struct.unpack(f"<{len(content) // 2}H", content)
    paradigms, at = [], 0
    for _ in range(count):
        size, at = numbers[at] // 3, at + 1
        paradigms.append([numbers[at + n : at + 3 * size : size] for n in range(size)])
        at += 3 * size
    return paradigms


@functools.cache
def _tag_and_features(code, is_reflexive):
    items = code.replace(" ", ",").split(",")
    tag = None if _LEFT_OUT & set(items) else _TAGS.get(items[0])
    if tag == "NOUN" and _NAMES & set(items):
        tag = "PROPN"
    if "Apro" in items:
        tag = tag and "DET"
    if tag not in ("NOUN", "PROPN", "ADJ", "VERB"):
        return tag, "_"
    values = {name: of[item] for name, of in _FEATURES.items() for item in items if item in of}
    if tag == "VERB" and not is_reflexive:
        values.setdefault("Voice", "Act")
    if "Supr" in items:  # the treebanks disagree
        del values["Degree"]
    return tag, feats(**values)
