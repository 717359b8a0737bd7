"""Portuguese, from Projecto Natura's Hunspell dictionary, whose stems and rules have features."""

import re
from collections import defaultdict

from dictionaries.features import GENDERS, NUMBERS, feats, finite, table

AUXILIARIES = {"ser", "estar", "ter", "haver", "ir"}
_TAGS = table(
    "v:VERB nc:NOUN adj:ADJ a_nc:ADJ,NOUN adv:ADV np:PROPN in:INTJ prep:ADP card:NUM ppos:DET "
    "ppes:PRON"
)
_MOODS_AND_TENSES = table(
    "p:Ind,Pres pi:Ind,Imp pp:Ind,Past pmp:Ind,Pqp f:Ind,Fut c:Cnd, pc:Sub,Pres pic:Sub,Imp "
    "fc:Sub,Fut i:Imp,"
)
_BEFORE_CLITIC = table("ar:á er:ê ir:i or:ô ôr:ô az:á ez:ê iz:i")
_PLURALS = [("(?<=[aeiou])", "s"), ("ão", "ões"), ("l", "is"), ("m", "ns"), ("(?<=[rz])", "es")]
_CLITIC_FLAGS = "LP"
_PREFIXES = {"S": "des", "R": "re"}


def rows(sources):
    rules = defaultdict(list)
    for line in sources.lines("natura", "/pt_PT.aff"):
        if line.startswith("SFX") and len(cells := line.split()) > 5:
            _, flag, cut, ending, condition, values = cells[:6]
            if flag not in _CLITIC_FLAGS:
                rule = cut.strip("0"), ending.strip("0"), re.compile(condition + "$")
                rules[flag].append((*rule, _values(values)))
    frequency = sources.frequency("pt")
    for line in sources.lines("natura", "/pt_PT.dic")[1:]:
        head, _, description = line.partition("\t")
        stem, _, flags = head.partition("/")
        lemma = description.split("$")[1] if "$" in description else stem
        forms = list(_forms(stem, lemma, _values(description), flags, rules))
        if len(forms) == 1 and forms[0][2].get("CAT") == "nc":  # some lack the flag of a plural
            options = (re.sub(end + "$", plural, stem, count=1) for end, plural in _PLURALS)
            plural = max(
                (option for option in options if option != stem), key=frequency, default=""
            )
            forms += [(plural, lemma, forms[0][2] | {"N": "p"})] * (frequency(plural) > 0)
        prefixes = [_PREFIXES[flag] for flag in flags if flag in _PREFIXES]
        for prefix in ["", *(prefix for prefix in prefixes if frequency(prefix + lemma))]:
            for form, own_lemma, values in forms:
                yield from _rows_of(prefix + form, prefix + own_lemma, values)
                if frequency(brazilian := _brazilian(prefix + form)) and brazilian != prefix + form:
                    yield from _rows_of(brazilian, _brazilian(prefix + own_lemma), values)


def _brazilian(word):
    """With "prêmio" for "prémio"."""
    return re.sub("é(?=[mn][aeiou])", "ê", re.sub("ó(?=[mn][aeiou])", "ô", word))


def _values(text):
    return dict(re.findall(r"(\w+)=(\w+)", text))


def _forms(stem, lemma, values, flags, rules):
    """A derived word, unlike an inflected form, is its own lemma or that of its first rule."""
    yield stem, stem if "FSEM" in values else lemma, values
    for flag in flags:
        first = None
        for cut, ending, condition, more in rules[flag]:
            if stem.endswith(cut) and condition.search(stem):
                form = stem[: len(stem) - len(cut)] + ending
                first = first or form
                is_derived = "FSEM" in more or "CAT" in more
                yield form, first if is_derived else lemma, values | more


def _rows_of(form, lemma, values):
    if "ABR" in values:
        return
    gender, number = GENDERS.get(values.get("G")), NUMBERS.get(values.get("N"))
    nominal = feats(Gender=gender, Number=number)
    for tag in filter(None, _TAGS.get(values.get("CAT"), "").split(",")):
        if tag == "VERB":
            for features in _verb_features(values, gender, number):
                yield form, tag, lemma, features
                yield from ((host, tag, lemma, features) for host in _hosts(form, values))
                if form.endswith("ámos") and "Past" in features:  # Brazil has no accent there
                    yield form[:-4] + "amos", tag, lemma, features
            if values.get("T") == "ppa":
                yield form, "ADJ", form.removesuffix("s")[:-1] + "o", nominal
        elif tag == "NOUN" and gender == "Fem" and form.endswith(("a", "as", "ã", "ãs")):
            yield form, tag, form.removesuffix("s") if number == "Plur" else form, nominal
        else:
            yield form, tag, lemma, nominal if tag in ("NOUN", "ADJ") else "_"


def _hosts(form, values):
    """How a verb is spelled before -lo or -nos: amá, fê, vamo."""
    if form.endswith("mos") and values.get("T") in ("p", "pc", "i"):
        return [form[:-1]]
    is_cut = values.get("T") == "inf" or form.endswith("z")
    return [form[:-2] + _BEFORE_CLITIC[form[-2:]]] if is_cut and form[-2:] in _BEFORE_CLITIC else []


def _verb_features(values, gender, number):
    kind, persons = values.get("T"), values.get("P", "").split("_")
    if kind in _MOODS_AND_TENSES:
        mood, tense = _MOODS_AND_TENSES[kind].split(",")
        return [finite(mood, tense, person, number) for person in persons]
    if kind == "ip":
        return [feats(VerbForm="Inf", Person=person, Number=number) for person in persons]
    if kind == "ppa":
        return [feats(VerbForm="Part", Gender=gender, Number=number), "VerbForm=Part"]
    return ["VerbForm=Ger" if kind == "g" else "VerbForm=Inf"]
