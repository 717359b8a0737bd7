"""A few words on what each tag of the two best-known tag sets stands for."""

from collections.abc import Collection

_UPOS = {
    "ADJ": "adjective: green, older",
    "ADP": "preposition or postposition: in, of",
    "ADV": "adverb: slowly, very",
    "AUX": "helping or linking verb: will, is",
    "CCONJ": "joins equals: and, but",
    "DET": "determiner: the, every",
    "INTJ": "exclamation or reply: ouch, yes",
    "NOUN": "common noun: roof, ideas",
    "NUM": "number: three, 42",
    "PART": "particle: not, 's",
    "PRON": "pronoun: she, something",
    "PROPN": "name: Lisbon, Maria",
    "PUNCT": "punctuation: . , ?",
    "SCONJ": "opens a subordinate clause: if, because",
    "SYM": "symbol: %, +",
    "VERB": "main verb: sleeps, eaten",
    "X": "anything else, such as a foreign word",
}

_PENN = {
    "CC": "joins equals: and, but",
    "CD": "number: three, 42",
    "DT": "determiner: the, every",
    "EX": 'the "there" of "there is"',
    "FW": "word of another language",
    "IN": "preposition, or opener of a clause: in, because",
    "JJ": "adjective: green",
    "JJR": "comparative adjective: greener",
    "JJS": "superlative adjective: greenest",
    "LS": "number or letter of a list item",
    "MD": "modal verb: can, would",
    "NN": "singular or mass noun: roof, water",
    "NNP": "singular name: Lisbon",
    "NNPS": "plural name: Alps",
    "NNS": "plural noun: roofs",
    "PDT": 'word before a determiner: the "all" of "all the"',
    "POS": "possessive ending: 's",
    "PRP": "personal pronoun: she, them",
    "PRP$": "possessive pronoun: my, their",
    "RB": "adverb: soon, not",
    "RBR": "comparative adverb: sooner",
    "RBS": "superlative adverb: soonest",
    "RP": 'particle of a verb: the "up" of "give up"',
    "SYM": "symbol: +, =",
    "TO": 'the word "to", above all before a verb',
    "UH": "exclamation or reply: ouch, yes",
    "VB": "bare verb: (to) eat",
    "VBD": "verb in the past tense: ate",
    "VBG": "verb in -ing: eating",
    "VBN": "past participle: eaten",
    "VBP": "present verb without -s: (we) eat",
    "VBZ": "present verb with -s: eats",
    "WDT": "question or relative determiner: which",
    "WP": "question or relative pronoun: who",
    "WP$": "question or relative possessive: whose",
    "WRB": "question or relative adverb: where, why",
    ".": "end of a sentence: . ? !",
    ",": "comma, or a mark that works like one",
    ":": "colon, or a dash that works like one",
    "``": "opening quotation mark",
    "''": "closing quotation mark",
    "$": "currency sign",
    "#": "pound or number sign",
    **dict.fromkeys(["-LRB-", "("], "opening bracket"),
    **dict.fromkeys(["-RRB-", ")"], "closing bracket"),
    # Added for text from the web.
    "ADD": "web or e-mail address",
    "AFX": "affix that stands alone: mid, non",
    "GW": "piece of a word that was split by mistake",
    "HYPH": "hyphen",
    "NFP": "decoration or emoticon: ***, :)",
    "XX": "word that cannot be made out",
}


def glosses(tags: Collection[str]) -> dict[str, str]:
    """Nothing for other tag sets, in which the same letters may mean something else."""
    for known in (_UPOS, _PENN):
        found = {tag: known[tag] for tag in tags if tag in known}
        if len(found) >= 0.8 * len(tags):
            return found
    return {}
