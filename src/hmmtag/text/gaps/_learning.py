"""Learning where words end, from a corpus whose words are not spaced."""

import itertools
import re
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from hmmtag.dictionary import Dictionary
from hmmtag.text.gaps._characters import UNSPACED, Kind, kind_of
from hmmtag.text.gaps._cutter import (
    LONGEST_SENTENCE,
    ONCE_IN_PIECES,
    ONCE_WHOLE,
    SHAPE_WITHOUT_KEYS,
    GapCutter,
)
from hmmtag.text.gaps._model import GapModel
from hmmtag.text.gaps._sentences import STOPS
from hmmtag.tokens.corpus import TaggedSentence

_PASSES = 12
_FOLDS = 10
_MOST_NEW_KEYS = 2_000_000
_LARGEST_COUNT = 100  # of a word in a fold; larger ones would tell no more
_LIGHTEST_ROW = 144  # lighter ones are half of the rows, and make no difference
_SAMPLED_SENTENCES = 100
_TELLING_GAPS = 50


def is_unspaced(sentences: Sequence[TaggedSentence]) -> bool:
    """Whether most words have no space after them, by the corpus's record or by their script."""
    gaps = list(_gaps_between_letters(sentences))
    joined = [letter for letter, is_spaced in gaps if not is_spaced]
    # A few sentences in a script such as Latin may be all contractions.
    is_telling = len(gaps) >= _TELLING_GAPS or set(map(kind_of, joined)) != {Kind.FOREIGN}
    return 2 * len(joined) > len(gaps) and is_telling


def learn_gaps(
    sentences: Sequence[TaggedSentence], dictionary: Dictionary | None, old: GapModel | None = None
) -> GapModel:
    """Learn anew, or go on from an `old` model."""
    model = old or _blank_model(sentences)
    # New text has words that the corpus lacks. So that a lesson has too, the words of its fold are
    # not counted while it is learned. The same sentence in another spelling has the same fold.
    folds: list[list[TaggedSentence]] = [[] for _ in range(_FOLDS)]
    for sentence in sentences:
        outline = " ".join(f"{len(word)}{tag}" for word, tag in sentence)
        folds[_hash(outline) % _FOLDS].append(sentence)
    known = {word for sentence in sentences for word, _ in sentence}
    notes = [_notes(fold, known, dictionary) for fold in folds]
    lessons = [[lesson for sentence in fold for lesson in _lessons(sentence)] for fold in folds]

    length = sum(len(text) + 2 for fold in lessons for text, _ in fold)
    cutter = GapCutter(model, dictionary, room=min(6 * length, _MOST_NEW_KEYS))
    # A few sentences would upset the weights that all words share.
    is_patch = 4 * length < len(model.keys)
    for own_notes in notes:
        cutter.add_notes(own_notes, 1)
    for number in range(_PASSES):
        for own_notes, own_lessons in zip(notes, lessons, strict=True):
            # This order looks random, and is the same on every machine and for a shuffled corpus.
            order = sorted((_hash(f"{_hash(one[0]) * (number + 1)}"), one) for one in own_lessons)
            hidden = Counter() if is_patch else own_notes
            cutter.add_notes(hidden, -1)
            cutter.learn([lesson for _, lesson in order], is_patch)
            cutter.add_notes(hidden, 1)
    return _trimmed(GapModel(*cutter.learned(), model.keeps_foreign_words, model.ends_at_lines))


def _blank_model(sentences: Sequence[TaggedSentence]) -> GapModel:
    joined = [letter for letter, is_spaced in _gaps_between_letters(sentences) if not is_spaced]
    foreign = sum(kind_of(letter) == Kind.FOREIGN for letter in joined)
    last_words = [sentence[-1][0] for sentence in sentences if sentence]
    stops = sum(word[-1:] in STOPS + "." for word in last_words)
    return GapModel(
        np.zeros(0, np.uint64),
        np.zeros(0, np.int32),
        np.zeros(SHAPE_WITHOUT_KEYS, np.int16),
        keeps_foreign_words=2 * foreign <= len(joined),
        ends_at_lines=2 * stops < len(last_words),
    )


def _trimmed(model: GapModel) -> GapModel:
    """With counts that leave room for an update, and without the keys that say nothing."""
    cut, rest = np.divmod(model.notes, ONCE_IN_PIECES)
    whole, flag = np.divmod(rest, ONCE_WHOLE)
    scale = 1 + np.maximum(whole, cut) // (_FOLDS * _LARGEST_COUNT + 1)
    notes = -(-cut // scale) * ONCE_IN_PIECES + -(-whole // scale) * ONCE_WHOLE + flag
    fixed, keyed = np.split(model.rows, SHAPE_WITHOUT_KEYS[:1])
    kept = np.flatnonzero((notes > 0) | (np.abs(keyed).max(axis=1) >= _LIGHTEST_ROW))
    kept = kept[np.argsort(model.keys[kept])]
    rows = np.concatenate([fixed, keyed[kept]])
    return model._replace(keys=model.keys[kept], notes=notes[kept].astype(np.int32), rows=rows)


def _notes(
    fold: list[TaggedSentence], known: set[str], dictionary: Dictionary | None
) -> Counter[str]:
    """How often each word is whole, and how often it is two or three words in a row."""
    words = [word[:LONGEST_SENTENCE] for sentence in fold for word, _ in (*sentence, ("\n", ""))]
    rows = itertools.chain(
        itertools.pairwise(words), zip(words, words[1:], words[2:], strict=False)
    )
    notes = Counter({w: min(n, _LARGEST_COUNT) * ONCE_WHOLE for w, n in Counter(words).items()})
    for word, count in Counter(map("".join, rows)).items():
        if len(word) <= LONGEST_SENTENCE and (word in known or (dictionary and word in dictionary)):
            notes[word] += min(count, _LARGEST_COUNT) * ONCE_IN_PIECES
    return notes


def _lessons(sentence: TaggedSentence) -> Iterator[tuple[str, bytes]]:
    """The sentence as it was written, in parts that are short enough, with its cuts."""
    text, cuts = "", b""
    for (word, _), is_spaced in zip(sentence, _spaces(sentence), strict=True):
        written = word[: LONGEST_SENTENCE - 1] + " " * is_spaced
        if len(text) + len(written) > LONGEST_SENTENCE:
            yield text, cuts
            text, cuts = "", b""
        text, cuts = text + written, cuts + b"\1".ljust(len(written), b"\0")[: len(written)]
    yield text, cuts


def _spaces(sentence: TaggedSentence) -> list[bool]:
    """Whether a space follows each word. With no record, only words of other scripts have one."""
    words = [word for word, _ in sentence]
    if joined := set(getattr(sentence, "no_space_after", ())):
        return [index not in joined and index < len(words) - 1 for index in range(len(words))]
    spaced = re.compile(rf"[^\W{UNSPACED}]{{2}}").match
    return [bool(spaced(a[-1:] + b[:1])) for a, b in itertools.pairwise([*words, ""])]


def _gaps_between_letters(sentences: Sequence[TaggedSentence]) -> Iterator[tuple[str, bool]]:
    """For a sample of the gaps between words: the letter after it, and whether it has a space."""
    for sentence in sentences[:: 1 + len(sentences) // _SAMPLED_SENTENCES]:
        pairs = itertools.pairwise(word for word, _ in sentence)
        for (word, following), is_spaced in zip(pairs, _spaces(sentence), strict=False):
            if word[:1].isalpha() and following[:1].isalpha():
                yield following[0], is_spaced


def _hash(text: str) -> int:
    return zlib.crc32(text.encode(errors="surrogatepass"))
