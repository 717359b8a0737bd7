"""Where sentences end.

The run before a space names the least convincing opening that it needs after it, and the run
after the space has an opening of some rank. A sentence ends where the rank meets the need.
"""

from hmmtag.text._characters import CLOSERS, OPENERS, PAUSES, QUOTES, STOPS, shape_of
from hmmtag.text._conventions import Conventions

# The ranks of openings.
CONTINUATION = 0  # a comma, a closing bracket
LOWER_CASE = 1
UNCASED = 2  # a number, a symbol
CAPITAL = 3
STARTER = 4  # a common word with a capital, or a capital after an opening quote
PARAGRAPH = 5  # a blank line, an item of a list

# The need of a run that only trails after a stop, such as a closing quote: it changes nothing.
UNCHANGED = -1


def rank_opening(words: tuple[str, ...], conventions: Conventions) -> int:
    if words[0][0] in PAUSES + CLOSERS + STOPS and not words[0][-1].isdigit():
        return LOWER_CASE if len(words) > 1 and words[0][0] == "." else CONTINUATION
    word = next((word for word in words if word[0] not in OPENERS + QUOTES), None)
    if word is None:
        return UNCASED
    if word[0].islower():
        return LOWER_CASE
    if not shape_of(word[0]).isalpha() or word == "I":
        return UNCASED
    if words[0][0] in QUOTES or (word[0].isupper() and conventions.starts_sentences(word)):
        return STARTER
    return CAPITAL


def need_after_stop(stop: str, closers: str) -> int:
    """The need of a run that ends in `stop`, and then perhaps closing quotes and brackets."""
    if stop.endswith(("..", "…")) and not stop.strip(".…"):
        return CAPITAL
    if not closers:
        return LOWER_CASE
    # "Why?" Tom asked.
    return UNCASED if stop == "." else STARTER
