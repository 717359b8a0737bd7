"""The untagged text, split into sentences and held as numbers."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints
from hmmtag.tagger import Tagger, engine_of

# Longer ones are mostly lists and tables, and cost the teacher the most.
_LONGEST_SENTENCE = 80
_LONGEST_WORD = 200


class Text(NamedTuple):
    """Sentence i is `tokens[starts[i]:starts[i + 1]]`, and a token is a place in `spellings`."""

    spellings: list[str]
    tokens: NDArray[np.int32]
    tags: NDArray[np.int16]  # that the counted model gave the tokens
    starts: Ints
    sources: Ints  # the number of each sentence's file

    @property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    def sentences(self, numbers: Ints) -> list[list[str]]:
        spell = self.spellings.__getitem__
        bounds = zip(self.starts[numbers].tolist(), self.starts[numbers + 1].tolist(), strict=True)
        return [list(map(spell, self.tokens[start:end].tolist())) for start, end in bounds]

    def to_arrays(self) -> dict[str, Any]:
        joined = "\n".join(self.spellings).encode(errors="surrogatepass")
        return self._asdict() | {"spellings": np.frombuffer(joined, np.uint8)}

    @classmethod
    def from_arrays(cls, arrays: dict[str, Any]) -> "Text":
        spellings = arrays["spellings"].tobytes().decode(errors="surrogatepass").split("\n")
        return cls(**arrays | {"spellings": spellings})


def split_text(files: Iterable[Iterable[str]], counted: Tagger) -> Text:
    """Split each file's chunks as the counted model's corpus was split, and drop repeats."""
    engine = engine_of(counted)
    numbers: dict[str, int] = defaultdict(itertools.count().__next__)
    seen: set[int] = set()
    tokens, tags = [np.empty(0, np.int32)], [np.empty(0, np.int16)]
    lengths: list[int] = []
    sources: list[int] = []
    for source, chunks in enumerate(files):
        for block in engine.tokenizer.blocks(chunks):
            sentences = list(_new_sentences(engine.tokenizer.split(block).by_sentence(), seen))
            words = itertools.chain.from_iterable(sentences)
            tokens.append(np.fromiter(map(numbers.__getitem__, words), np.int32))
            guesses = itertools.chain.from_iterable(counted.predict(sentences))
            tags.append(np.fromiter(map(engine.tag_numbers.__getitem__, guesses), np.int16))
            lengths += map(len, sentences)
            sources += [source] * len(sentences)
    return Text(
        [engine.model.canonical(word) for word in numbers],
        np.concatenate(tokens),
        np.concatenate(tags),
        np.cumsum([0, *lengths]),
        np.array(sources, np.int64),
    )


def _new_sentences(sentences: Sequence[list[str]], seen: set[int]) -> Iterator[list[str]]:
    for words in sentences:
        key = hash(tuple(words))
        fits = 0 < len(words) <= _LONGEST_SENTENCE and max(map(len, words)) <= _LONGEST_WORD
        if fits and key not in seen:
            seen.add(key)
            yield words
