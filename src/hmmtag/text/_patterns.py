"""Patterns over the shape of a run. They are compiled on first use, to keep start-up short.

All take linear time: an alternative either consumes what it has looked at, or looks a bounded
way ahead.
"""

import re
from functools import cached_property

from hmmtag.text._characters import ACCENTS, FLAG_HALF, JOINER, KEYCAP, MARK, PICTURE, STOPS

# Of a word, this takes only the beginning. The scanner reads the rest.
_PIECE = rf"""
  (?: (?P<address> (?: [a-zA-Z]{{3,6}}:// | www\. | mailto: )
                   (?: [-.,:;!?'%&*+@~|$\#]* (?: [\w/=]+ | \([\w,.-]*\) ) )+ )
    | (?P<emoji> [\d\#*]{MARK}?{KEYCAP} | {FLAG_HALF}{{1,2}}
               | {PICTURE} (?: {MARK}*{JOINER}{PICTURE} )* )
    | (?P<emoticon> (?: [:;=][-']?(?:\){{1,3}}|\({{1,3}}) | (?<!\w)[:;]-?[DPpO/|\]] | ^\(:$ | ^<3
                      | \^_{{0,3}}\^ | -_{{1,3}}- ) (?!\w) )
    | (?P<word> [^\W_] | (?<![\w.]) (?: [@\#](?=[^\W\d_]) | [.+](?=\d) | '(?=\d\ds?\b(?!')) ) )
    | (?P<footnote> (?<=[.?!"”\]])\[\d{{1,3}}\] )
    | (?P<elided> (?<!\w)'[a-zA-Z]{{1,4}}\b(?!') )
    | (?P<stop> \.{{2,}} | [{STOPS}]+ )
    | '' | `` | (?:&\#39;){{2}} | &\#?\w{{2,6}}; | [-=]{{1,3}}>(?![-=])
    | (?P<rule> [-=]{{2,}} | (?P<mark> [*_+~<>\#$/\\^|—] )(?P=mark)* )
    | .
  ) [{ACCENTS}]*
"""

_FILE = r"[\w.-]+\.(?i:docx?|xlsx?|pdf|txt|html?|jpe?g|png|gif|zip|csv|pptx?)"
_DATE = r"\d{1,4}[-/](?:\d\d?|[A-Z][a-z]{2})[-/]\d{1,4}"

# These stay whole, whatever the corpus does with hyphens and slashes.
_UNBROKEN = rf"""
    [^@]+@[^@]+                                             # e-mail address
  | [\w.-]+\.(?:com|org|net|edu|gov|io|co\.uk)(?:/.*)?      # site
  | {_FILE} | {_DATE}
  | (?:\d{{1,3}}[-/]){{0,2}}\d{{3}}-\d{{4}} | \d{{5}}-\d{{4}} | \d-\d{{4}}   # telephone, postcode
"""


def _on_first_use(source: str, flags: int = 0) -> "cached_property[re.Pattern[str]]":
    return cached_property(lambda _: re.compile(source, flags))


class _Patterns:
    # The next piece of a run, where that is more than a word or a mark.
    piece = _on_first_use(_PIECE, re.VERBOSE | re.DOTALL)
    unbroken = _on_first_use(_UNBROKEN, re.VERBOSE)
    infix = _on_first_use(  # The mark comes first, so that the search can skip to it.
        r"[-/–+.](?:(?<=[-/–])|(?<=\w\+)\b|(?<=[a-zä\d]{2}\.)(?=[A-ZÄ][a-zä]|[AI](?:'|$)))"
    )
    # "U.S", "z.B", "Ph.D": an abbreviation less its last period.
    dotted = _on_first_use(r"[^\W\d]{1,2}(?:\.-?[^\W\d]{1,2})+")
    measure = _on_first_use(r"\d[\d.,:]*(?=[^\W\d])")
    file = _on_first_use(_FILE)
    time_stamp = _on_first_use(rf"{_DATE} \d\d?:\d\d(?::\d\d)?")


PATTERNS = _Patterns()
