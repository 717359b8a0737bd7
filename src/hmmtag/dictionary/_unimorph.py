"""UniMorph's labels, such as V;IND;PRS;1;SG, as the tags and features of Universal Dependencies."""

import functools
import re


def _pairs(text: str) -> dict[str, str]:
    return dict(item.split(":") for item in text.split())


_TAGS = _pairs(
    "N:NOUN PROPN:PROPN ADJ:ADJ PRO:PRON CLF:NOUN ART:DET DET:DET V:VERB ADV:ADV AUX:AUX "
    "V.PTCP:VERB V.MSDR:VERB V.CVB:VERB ADP:ADP COMP:SCONJ CONJ:CCONJ NUM:NUM PART:PART INTJ:INTJ"
)
_FEATURES = {
    "Animacy": _pairs("ANIM:Anim INAN:Inan HUM:Hum NHUM:Nhum"),
    "Aspect": _pairs("IPFV:Imp PFV:Perf PROG:Prog HAB:Hab ITER:Iter PROSP:Prosp"),
    "Case": _pairs(
        "NOM:Nom ACC:Acc GEN:Gen DAT:Dat INS:Ins VOC:Voc ERG:Erg ABS:Abs PRT:Par COM:Com ESS:Loc "
        "LOC:Loc ABL:Abl ALL:All TRANS:Tra PRIV:Abe FRML:Ess TERM:Ter BEN:Ben IN+ESS:Ine "
        "IN+ABL:Ela IN+ALL:Ill AT+ESS:Ade AT+ABL:Abl AT+ALL:All ON+ESS:Sup ON+ABL:Del ON+ALL:Sub"
    ),
    "Definite": _pairs("DEF:Def INDF:Ind NDEF:Ind"),
    "Degree": _pairs("CMPR:Cmp SPRL:Sup"),
    "Gender": _pairs("MASC:Masc FEM:Fem NEUT:Neut MASC+FEM:Com"),
    "Mood": _pairs("IND:Ind SBJV:Sub IMP:Imp COND:Cnd OPT:Opt POT:Pot"),
    "Number": _pairs("SG:Sing PL:Plur DU:Dual"),
    "Person": _pairs("0:0 1:1 2:2 3:3 4:4"),
    "Polarity": _pairs("NEG:Neg"),
    "Tense": _pairs("PRS:Pres PST:Past FUT:Fut"),
    "VerbForm": _pairs("FIN:Fin NFIN:Inf V.PTCP:Part V.CVB:Conv V.MSDR:Vnoun"),
    "Voice": _pairs("ACT:Act PASS:Pass MID:Mid"),
}


@functools.lru_cache(maxsize=4096)
def tag_and_features(label: str) -> tuple[str, str] | None:
    """None if the label has no part of speech. What UD has no feature for is left out."""
    # Brackets hold the features of a case, or of another word such as a possessor.
    items = re.sub(r"\(.*?\)+", "", label).split(";")
    if re.match(r"N;[A-Z]+\((SG|PL)\)", label):
        items += re.findall(r"\((SG|PL)\)", label)[:1]
    tag = next((_TAGS[item] for item in items if item in _TAGS), None)
    if tag is None:
        return None
    found = {name: of[item] for name, of in _FEATURES.items() for item in items if item in of}
    if tag in ("VERB", "AUX") and found.keys() & {"Mood", "Person"}:
        found.setdefault("VerbForm", "Fin")
    return tag, "|".join(f"{name}={found[name]}" for name in sorted(found))
