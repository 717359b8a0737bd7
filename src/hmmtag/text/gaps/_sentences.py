"""Where sentences end in text without spaces."""

import re
from functools import cache

from hmmtag.text.gaps._characters import PICTURE_STYLES, PICTURES, WRAPPED

STOPS = "。｡！？!?‼⁇⁈⁉។။།"  # Khmer, Myanmar and Tibetan included
_CLOSERS = "」』”’）)】〕］"
_PAUSES = "，、,；;：:》〉"
# After a quotation, these go on with the sentence that quotes it.
_PARTICLES = "とっのがをにで的"

# Nothing here looks further than one character past its match to rule that match out, so a stream
# can be cut after any match that some text follows.
_STOP = rf"""
    (?: (?<=[{STOPS}]) (?! (?<=[!?]) [A-Za-z0-9_/=&\#] )  # not within an address
      | (?<=[{WRAPPED}][.．]) (?![.．A-Za-z0-9])
      | (?<=[a-z]{{4}}\.) (?=\s+[^\sa-z]) )
    (?: [{_CLOSERS}]{{1,8}}+ (?![{_PARTICLES}]) | (?![{_CLOSERS}っを]) )
    (?![{STOPS}{_PAUSES}])
    [{PICTURES}{PICTURE_STYLES}\u200d]*+
"""
_PARAGRAPH = r"""
    (?<=\u2029) | (?<=\n) (?: [^\S\n]*+\n | \u3000
                             | (?= [ \t]*+ (?: [-*•・●■◆\#] | \d{1,2}[.．、)）]\D ) ) )
"""
_LINE = r"(?<=[\n\u2029])"


@cache
def end_pattern(ends_at_lines: bool) -> re.Pattern[str]:
    """Its match ends where the next sentence starts."""
    # One class at the front lets the search skip ahead quickly.
    breaks = _LINE if ends_at_lines else _PARAGRAPH
    return re.compile(rf"[{STOPS}.．\n\u2029] (?: {breaks} | {_STOP} ) \s*", re.VERBOSE)
