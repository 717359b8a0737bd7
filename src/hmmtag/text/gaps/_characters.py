"""The kinds of character, and the stretches of text in which no gap is open to question."""

import enum
import re
import unicodedata
from functools import cache


class Kind(enum.IntEnum):
    """Model files hold weights for these numbers, and `_units.pxd` repeats them."""

    SPACE = 1
    ALONE = 2  # always a word by itself: a bracket, a comma, an address, an emoji
    FOREIGN = 3  # a letter of a script that has spaces
    DIGIT = 4
    SYMBOL = 5
    LETTER = 6  # of a script that has none, and is not named below
    HAN = 7
    HAN_NUMERAL = 8
    HIRAGANA = 9
    KATAKANA = 10
    LEADER = 11  # a vowel that is written before its consonant
    MARK = 12  # belongs to the character before it
    HIDDEN = 13


_HAN = "\u3005-\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_HIRAGANA = "\u3041-\u309f"
_KATAKANA = "\u30a1-\u30fa\u30fc-\u30ff\u31f0-\u31ff\uff66-\uff9f"
# Thai, Lao, Tibetan, Myanmar, Khmer, the Tai scripts, Balinese, Yi and Javanese.
_OTHER_UNSPACED = "\u0e00-\u109f\u1780-\u17ff\u1950-\u1aaf\u1b00-\u1b7f\ua000-\ua4cf\ua980-\ua9df"
UNSPACED = _HAN + _HIRAGANA + _KATAKANA + _OTHER_UNSPACED
# Text in these scripts is wrapped between any two characters, so a line break there is no space.
WRAPPED = _HAN + _HIRAGANA + _KATAKANA + "\u3001-\u3020\u30fb\uff01-\uff0f\uff1a-\uff1f"
_INVISIBLE = "\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff"
_TERMINAL_CODE = r"\x1b(?:\[[0-?]{0,64}[@-~]|\([0-~]|\][^\s\x07\x1b]{0,500}(?:\x07|\x1b\\))"
PICTURES = "←-↪⌚-⏺☀-➿⬀-⭕\U0001f000-\U0001faff"
PICTURE_STYLES = "\ufe0e\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f"

_PICTURE = f"[{PICTURES}][{PICTURE_STYLES}]*"
_FOREIGN = rf"(?:[^\W\d_{UNSPACED}][\u0300-\u036f]*)"
_IN_ADDRESS = "[A-Za-z0-9_/=]"

# A group is named after the kind that its text has.
_ADDRESSES = rf"""
  | (?P<ALONE> (?: [a-zA-Z]{{3,6}}:// | www\. | mailto: )
               (?: [-.,:;!?'%&*+@~|$\#]* (?: {_IN_ADDRESS}+ | \({_IN_ADDRESS}*\) ) )++
             | [A-Za-z0-9][-+.A-Za-z0-9_]{{0,63}}+ @ [-A-Za-z0-9]++ (?: \.[-A-Za-z0-9]++ )+
             | [\d\#*]\ufe0f?\u20e3 | [\U0001f1e6-\U0001f1ff]{{1,2}}
             | {_PICTURE} (?: \u200d{_PICTURE} )*
             | [!?！？]+ | \.{{2,}} | (?P<mark>[-=*_~…—―─])(?P=mark)+ | … )
  | (?P<DIGIT> \d+ (?: [.:．]\d+ | ,\d{{3}}(?!\d) )* )
"""
_SPACES = rf"""
    (?P<HIDDEN> (?<=[{WRAPPED}]) [ \t]*+ \r?\n [ \t]*+ (?=[{WRAPPED}])
              | [{_INVISIBLE}]+ | {_TERMINAL_CODE} )
  | (?P<SPACE> [\s\u200b]+ )
"""
_FOREIGN_WORDS = rf"""
  | (?P<FOREIGN> {_FOREIGN} (?: [-'’.&_]? (?: {_FOREIGN} | \d ) )*+ (?: \+\+ | \#(?!\w) )? )
"""


def unit_rules(keeps_foreign_words: bool) -> tuple[object, object, dict[str, int]]:
    """What gives a character's kind, what matches a stretch that is never cut, and its kinds."""
    whole = re.compile(_SPACES + _ADDRESSES + _FOREIGN_WORDS * keeps_foreign_words, re.VERBOSE)
    return kind_of, whole.match, {kind.name: kind.value for kind in Kind}


@cache
def _scripts() -> re.Pattern[str]:
    return re.compile(
        "(?P<HAN_NUMERAL>[〇零一二两兩三四五六七八九十百千万萬亿億])"
        "|(?P<MARK>[\u0e30\u0e32\u0e33\u0e45\u0eb0\u0eb2\u0eb3\uff9e\uff9f])"
        "|(?P<LEADER>[\u0e40-\u0e44\u0ec0-\u0ec4])"
        f"|(?P<HAN>[{_HAN}])|(?P<HIRAGANA>[{_HIRAGANA}])|(?P<KATAKANA>[{_KATAKANA}])"
        f"|(?P<LETTER>[{_OTHER_UNSPACED}])"
    )


def kind_of(character: str) -> Kind:
    category = unicodedata.category(character)
    if character.isspace() or character == "\u200b":
        return Kind.SPACE
    if category[0] == "M" or character in "\u200c\u200d":
        return Kind.MARK
    if category == "Nd":
        return Kind.DIGIT
    if script := _scripts().match(character):
        return Kind[str(script.lastgroup)]
    if category in ("Ps", "Pe", "Pi", "Pf") or character in '"、。，；：,;':
        return Kind.ALONE
    return Kind.FOREIGN if category[0] == "L" else Kind.SYMBOL
