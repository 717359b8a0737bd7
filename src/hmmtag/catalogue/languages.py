"""Whether a text is plainly not in a model's language.

Unknown words prove nothing, since code, chat and lists of names are full of them. So there must be
the common words of another bundled language, or else whole sentences with next to no known word.
"""

import functools
import json
import os
from collections import Counter
from collections.abc import Mapping, Sequence

from hmmtag.catalogue.names import BUNDLED, BUNDLED_FOLDER
from hmmtag.errors import warn
from hmmtag.model.model import Model

COMMON_WORDS_PATH = os.path.join(BUNDLED_FOLDER, "common-words.json")

_SAMPLED_SENTENCES, _SAMPLED_WORDS = 30, 40  # the words are those of each sentence
_SAMPLED_ROWS = 100
_COMMON_WORD_COUNT = 200
_PER = 100_000  # the rate of a common word is its count in this many words
_TELLING_RATIO = 15  # how much commoner a telling word is in its language than in the model
_LEAST_TRAINING_WORDS = 5_000  # a smaller model knows too little of its own language
_CODE_MARKS = frozenset("=_{}[]<>|\\/$*+#@~^")
_STOPS = frozenset(".?!…؟۔।։")
# These are as likely to be part of a name as a sign of another language.
_NAME_PARTICLES = frozenset(
    (
        *("al", "ben", "da", "dal", "das", "de", "degli", "dei", "del", "della", "dem", "den"),
        *("der", "des", "di", "do", "dos", "du", "el", "en", "et", "het", "la", "las", "le"),
        *("les", "lo", "los", "op", "te", "ten", "ter", "und", "van", "vom", "von", "zu", "zur"),
    )
)


class OutOfTurnError(Exception):
    """The language of a text, or a warning about it, depends on the texts that came before."""


class LanguageCheck:
    """Looks at the first sentences of a run as they come, and warns at most once."""

    def __init__(self, model: Model) -> None:
        # The model is dropped once the check is done. Where workers are spawned, they get this
        # object as a pickle, and a model's compiled tables cannot be pickled.
        self._model = model if model.counts.word_count >= _LEAST_TRAINING_WORDS else None
        self._sample: list[Sequence[str]] = []

    @property
    def is_done(self) -> bool:
        return self._model is None

    def read(self, name: str, sentences: Sequence[Sequence[str]], is_table: bool) -> None:
        if self._model is None:
            return
        if is_table and _is_mixed(self._model, sentences):
            self._model = None
            warn(f"{name}: the rows seem to be in several languages. Give -m auto.")
            return
        spread = _spread(sentences, _SAMPLED_SENTENCES)
        self._sample += [words[:_SAMPLED_WORDS] for words in spread[:_SAMPLED_SENTENCES]]
        advice = _language_advice(self._model, self._sample)
        if advice or len(self._sample) >= _SAMPLED_SENTENCES:
            self._model = None
        if advice:
            warn(f"{name}: this does not seem to be in the model's language. {advice}")


def _spread(sentences: Sequence[Sequence[str]], count: int) -> Sequence[Sequence[str]]:
    """About so many. The step is odd, since two kinds of sentence often alternate."""
    return sentences[:: max(1, len(sentences) // count - 1) | 1]


def _is_mixed(model: Model, sentences: Sequence[Sequence[str]]) -> bool:
    spread = _spread(sentences, _SAMPLED_ROWS)
    sample = [words[:_SAMPLED_WORDS] for words in spread if is_prose(words)]
    plain = [_uncapitalised([[words[0].lower(), *words[1:]]]) for words in sample]
    plain = [
        words
        for words in plain
        if sum(w not in _NAME_PARTICLES for w in words) > max(2, 0.6 * len(words))
    ]
    odd = [" ".join(words) for words in plain if _known_share(model, words) <= 0.5]
    if 25 * len(odd) <= len(plain):  # nearly every run ends here
        return False
    from hmmtag.catalogue.identifier import NAT, installed_identifier

    identifier = installed_identifier()
    own_scores, *scores = identifier.evidence([" ".join(common_words(model)), *odd]).scores
    found = [
        language
        for text, score in zip(odd, scores, strict=True)
        if score.max() > score[own_scores.argmax()] + 9 * NAT
        and identifier.familiarity(text, language := identifier.languages[score.argmax()]).words
        > 0.5
    ]
    has_own = any(_known_share(model, words) > 0.8 for words in plain)
    return 25 * len(found) > len(plain) and len(set(found)) + has_own > 1


def coverage(model: Model) -> float:
    """The share of a new text's words that the model knows, by Good and Turing's estimate."""
    return 1 - int((model.vocabulary.cased.totals == 1).sum()) / model.counts.word_count


def _language_advice(model: Model, sample: Sequence[Sequence[str]]) -> str | None:
    """What to do about these sentences, if they are plainly not in the model's language."""
    plain = _uncapitalised(sample)
    if len(plain) < 4 or _known_share(model, plain) > 0.7:  # nearly every run ends here
        return None
    prose = list(filter(is_prose, sample))
    if 2 * sum(map(len, prose)) < sum(map(len, sample)):
        return None
    if name := _likelier_model(model, prose):
        return f"If it is {BUNDLED[name]}, give -m {name}. hmmtag models lists other languages."
    if _is_unknown_language(model, prose):
        return "Run hmmtag models to find one for its language."
    return None


def common_words(model: Model) -> dict[str, int]:
    """The rates of the commonest words that are mostly written in lower case."""
    counts, total = model.word_counts, model.counts.word_count
    plain = Counter({word: counts[word] for word in _uncapitalised([list(counts)])})
    return {word: round(_PER * n / total) for word, n in plain.most_common(_COMMON_WORD_COUNT)}


def likeliest_language(counts: Mapping[str, int]) -> str:
    """The bundled language whose common words make up the most of these, or "" if none has many."""
    shares = {
        name: sum(counts.get(word, 0) for word in words) for name, words in _common_words().items()
    }
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] >= 0.15 * sum(counts.values()) else ""


def _uncapitalised(sentences: Sequence[Sequence[str]]) -> list[str]:
    return [
        word for words in sentences for word in words if word.isalpha() and word == word.lower()
    ]


def _known_share(model: Model, words: Sequence[str]) -> float:
    return sum(map(model.word_counts.__contains__, words)) / len(words)


def is_prose(words: Sequence[str]) -> bool:
    marks = sum(not _CODE_MARKS.isdisjoint(word) for word in words)
    return len(words) > 2 and 8 * marks < len(words) <= 2 * sum(map(str.isalpha, words))


def _likelier_model(model: Model, prose: Sequence[Sequence[str]]) -> str | None:
    counts, total = model.word_counts, model.counts.word_count
    # A capital is a sign of a name, except at the start.
    words = _uncapitalised([[sentence[0].lower(), *sentence[1:]] for sentence in prose])
    # Particles and abbreviations alone make no language.
    if sum(len(word) > 4 and word not in counts for word in _uncapitalised(prose)) < 2:
        return None
    own_rates = {word: _PER * (counts.get(word, 0) + 1) / total for word in words}
    word_count = sum(word.isalpha() for sentence in prose for word in sentence)
    best, most = None, 0.2 * word_count
    for name, rates in _common_words().items():
        telling = [w for w in words if rates.get(w, 0) > _TELLING_RATIO * own_rates[w]]
        against = sum(own_rates[w] > max(50, _TELLING_RATIO * rates.get(w, 0)) for w in words)
        distinct = {word for word in telling if len(word) > 1} - _NAME_PARTICLES
        if len(distinct) >= 3 and len(telling) > max(most, 3 * against):
            best, most = name, len(telling)
    return best


def _is_unknown_language(model: Model, prose: Sequence[Sequence[str]]) -> bool:
    """Only sentences that are written out count: with a stop, few commas and few capitals."""
    written = [
        words
        for words in prose
        if words[-1] in _STOPS
        and not words[0].islower()
        and len(words) < 2 * len(_uncapitalised([words]))
        and len(words) > 5 * words.count(",")
    ]
    words = _uncapitalised(written)
    if len(set(words)) < 20 or 2 * len(written) < len(prose):
        return False
    return _known_share(model, words) < 0.35 * coverage(model) ** 2


@functools.cache
def _common_words() -> Mapping[str, Mapping[str, int]]:
    with open(COMMON_WORDS_PATH, "rb") as stream:
        table: dict[str, dict[str, int]] = json.load(stream)
    return table
