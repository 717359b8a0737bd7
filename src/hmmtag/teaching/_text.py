"""The untagged text, split into sentences and held as numbers."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmtag.errors import HmmtagError
from hmmtag.model.arrays import Ints, Keys
from hmmtag.tagger import Tagger, engine_of
from hmmtag.teaching.work import digest
from hmmtag.tokens.keys import pair_keys
from hmmtag.tokens.words import word_keys

TREEBANKS = 0  # the source of sentences that came split
# Longer ones are mostly lists and tables, and cost the teacher the most.
_LONGEST_SENTENCE = 80
_LONGEST_WORD = 200


@dataclass
class Text:
    """Sentence i is `tokens[starts[i]:starts[i + 1]]`, and a token is a place in `spellings`."""

    spellings: list[str]
    tokens: NDArray[np.int32]
    tags: NDArray[np.int16]  # that the counted model gave the tokens
    lengths: Ints
    sources: Ints  # of each sentence: TREEBANKS, or the number of its file, from 1
    keys: Keys  # of each sentence's words, the same in every run

    @functools.cached_property
    def starts(self) -> Ints:
        return np.append(0, np.cumsum(self.lengths))

    @functools.cached_property
    def digest(self) -> str:
        return digest(self.keys.tobytes())

    def sentences(self, numbers: Ints) -> list[list[str]]:
        spell = self.spellings.__getitem__
        bounds = zip(self.starts[numbers].tolist(), self.starts[numbers + 1].tolist(), strict=True)
        return [list(map(spell, self.tokens[start:end].tolist())) for start, end in bounds]

    def sample(self, count: int) -> list[list[str]]:
        return self.sentences(np.random.default_rng(0).permutation(len(self.lengths))[:count])


def split_text(given: Sequence[list[str]], files: Iterable[Iterable[str]], counted: Tagger) -> Text:
    """Split each file's chunks as the counted model's corpus was split, and drop repeats."""
    engine = engine_of(counted)
    numbers: dict[str, int] = defaultdict(itertools.count().__next__)
    tokens, tags = [np.empty(0, np.int32)], [np.empty(0, np.int16)]
    lengths: list[int] = []
    sources: list[int] = []

    def add(source: int, found: Sequence[list[str]]) -> None:
        sentences = list(filter(_is_usual, found))
        words = itertools.chain.from_iterable(sentences)
        tokens.append(np.fromiter(map(numbers.__getitem__, words), np.int32))
        guesses = itertools.chain.from_iterable(counted.predict(sentences))
        tags.append(np.fromiter(map(engine.tag_numbers.__getitem__, guesses), np.int16))
        lengths.extend(map(len, sentences))
        sources.extend([source] * len(sentences))

    add(TREEBANKS, given)
    for source, chunks in enumerate(files, 1):
        for block in engine.tokenizer.blocks(chunks):
            add(source, engine.tokenizer.split(block).by_sentence())
    if not lengths:
        raise HmmtagError("the text has no sentence of a usual length. Give --text prose.")
    spellings, all_tokens = [engine.model.canonical(x) for x in numbers], np.concatenate(tokens)
    starts = np.cumsum(lengths) - lengths
    places = np.arange(len(all_tokens)) - np.repeat(starts, lengths)
    keys = np.add.reduceat(pair_keys(word_keys(spellings)[0][all_tokens], places), starts)
    is_new = np.zeros(len(keys), bool)
    is_new[np.unique(keys, return_index=True)[1]] = True
    kept = np.repeat(is_new, lengths)
    by_sentence = np.array(lengths)[is_new], np.array(sources)[is_new], keys[is_new]
    return Text(spellings, all_tokens[kept], np.concatenate(tags)[kept], *by_sentence)


def _is_usual(words: list[str]) -> bool:
    return 0 < len(words) <= _LONGEST_SENTENCE and max(map(len, words)) <= _LONGEST_WORD
