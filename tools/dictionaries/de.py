"""German, from Morphy's dictionary as LanguageTool extends it. That is a Morfologik automaton."""

import functools

from dictionaries.features import feats, finite, table

AUXILIARIES = {"sein", "haben", "werden", "können", "müssen", "sollen", "wollen", "dürfen", "mögen"}
_TAGS = table(
    "SUB:NOUN EIG:PROPN VER:VERB ADJ:ADJ PA1:ADJ PA2:ADJ ADV:ADV PRP:ADP ZAL:NUM INJ:INTJ PRO:PRON"
)
_NOMINAL = {
    "Case": table("NOM:Nom AKK:Acc DAT:Dat GEN:Gen"),
    "Degree": table("GRU:Pos KOM:Cmp SUP:Sup"),
    "Gender": table("MAS:Masc FEM:Fem NEU:Neut"),
    "Number": table("SIN:Sing PLU:Plur"),
}
_MOODS_AND_TENSES = table("PRÄ:Ind,Pres PRT:Ind,Past KJ1:Sub,Pres KJ2:Sub,Past")
_SEPARATOR = ord("_")
_FINAL, _LAST, _NEXT = 0x20, 0x40, 0x80  # the flags of an arc


def rows(sources):
    for spelling, analyses in _Automaton(sources.content("morphy")).entries():
        form = spelling.decode()
        for cut, ending, tag, features in analyses:
            lemma = (spelling[: len(spelling) - cut] + ending).decode()
            yield form, tag, lemma, features


@functools.cache
def _tag_and_features(code):
    kind, *items = code.split(":")
    tag = "DET" if code.startswith("PRO:POS") else _TAGS.get(kind)
    values = {name: of[item] for name, of in _NOMINAL.items() for item in items if item in of}
    if kind != "VER":
        return tag, feats(**values) if tag in ("NOUN", "ADJ") else "_"
    if "IMP" in items:
        return tag, finite("Imp", None, "2", values.get("Number"))
    if person := next(filter(str.isdigit, items), None):
        known = next(filter(None, map(_MOODS_AND_TENSES.get, items)), "Ind,Pres")
        return tag, finite(*known.split(","), person, values.get("Number"))
    return tag, feats(VerbForm="Part" if {"PA1", "PA2"} & set(items) else "Inf")


class _Automaton:
    """CFSA2. Its strings are form_Kending_TAG, where K is A plus the number of bytes to cut."""

    def __init__(self, content):
        label_count = content[7]
        self._labels, self._arcs = content[8 : 8 + label_count], content[8 + label_count :]
        self._arcs_of = functools.cache(self._read_arcs)
        self._analyses = functools.cache(self._read_analyses)

    def entries(self):
        pending = [(b"", self._arcs_of(0)[0][2])]
        while pending:
            spelling, state = pending.pop()
            for label, _, target in self._arcs_of(state):
                if label == _SEPARATOR:
                    yield spelling, self._analyses(target)
                elif target:
                    pending.append((spelling + bytes([label]), target))

    def _read_analyses(self, state):
        analyses = {}
        for string in self._strings(state):
            ending, _, code = string[1:].partition(b"_")
            tag, features = _tag_and_features(code.decode())
            if tag:
                analyses[string[0] - ord("A"), ending, tag, features] = None
        return list(analyses)

    def _strings(self, state):
        for label, is_final, target in self._arcs_of(state):
            rests = [b""] * is_final + (list(self._strings(target)) if target else [])
            yield from (bytes([label]) + rest for rest in rests)

    def _read_arcs(self, at):
        """Each arc's label, whether a string ends with it, and its target, of which 0 is none."""
        arcs, flags = [], 0
        while not flags & _LAST:
            flags, at = self._arcs[at], at + 1
            label = self._labels[flags & 0x1F] if flags & 0x1F else self._arcs[at]
            at += not flags & 0x1F
            target, shift, has_more = None if flags & _NEXT else 0, 0, not flags & _NEXT
            while has_more:
                target |= (self._arcs[at] & 0x7F) << shift
                has_more, shift, at = self._arcs[at] & 0x80, shift + 7, at + 1
            arcs.append((label, bool(flags & _FINAL), target))
        return [(label, is_final, at if to is None else to) for label, is_final, to in arcs]
