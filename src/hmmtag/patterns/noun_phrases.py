"""What `noun-phrase` stands for: a noun with its determiners and modifiers, in each language.

Pronouns, and phrases with a preposition, are no part of it. docs/finding.md prints these.
"""

import re

from hmmtag.tokens.layers import UPOS

_NOUN = "(NOUN | PROPN)"
_ENGLISH = (
    'DET* ("an?|the|my|your|his|her|its|our|their"%c (ADV? VERB)?)? '
    f"""((ADJ | NUM)* {_NOUN}+ [word="['’]s?" & tag="PART"])? """
    '(ADV? ADJ | NUM | (ADJ | NUM) "-")* (NOUN+ | PROPN+ NOUN*)'
)
# Adjectives come first. Nouns are joined in writing, or else a second one is in the genitive.
_GERMANIC = f'(DET | NUM | ADV? ADJ)* ({_NOUN} "-")* (NOUN | PROPN+)'
_DUTCH_POSSESSIVE = '[word="mijn|jouw|zijn|haar|onze|uw|hun"%c & tag="PRON"]'
_SLAVIC = "(DET | NUM | ADV? ADJ)* (NOUN | PROPN+)"
# Adjectives stand on both sides of the noun, and only names follow one another.
_ROMANCE = "DET* NUM* (ADV? ADJ)* (NOUN | PROPN+) (ADV? ADJ)*"

NOUN_PHRASES = {
    "en": _ENGLISH,
    "de": f"(DET ADV*)? {_GERMANIC}",
    "nl": f"((DET | {_DUTCH_POSSESSIVE}) ADV*)? {_GERMANIC}",
    **dict.fromkeys(("es", "fr", "it", "pt"), _ROMANCE),
    **dict.fromkeys(("ru", "cs"), _SLAVIC),
    "fa": "DET* NUM* (NOUN | PROPN+) (ADV? ADJ)*",
    "zh": f"(DET | NUM | ADJ)* {_NOUN}+",
    "ja": f"DET? (NUM | {_NOUN})* {_NOUN}",
    "th": f"{_NOUN}+ (ADJ | DET)* (NUM NOUN?)?",
    "": f"DET* NUM* ADJ* {_NOUN}+ ADJ*",  # for any other language
}


def noun_phrase(language: str, attribute: str) -> str:
    """The pattern, for a model that has the universal tags under this attribute."""
    pattern = NOUN_PHRASES.get(language, NOUN_PHRASES[""])
    if attribute == "tag":
        return pattern
    pattern = pattern.replace("tag=", f"{attribute}=")
    return re.sub(rf'(?<!["|])\b({"|".join(UPOS)})\b', rf'[{attribute}="\1"]', pattern)
