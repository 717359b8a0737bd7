"""A pretrained transformer, and the pieces into which it cuts words."""

import contextlib
import math
import threading
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import torch
import transformers

from hmmtag.errors import HmmtagError

_MOST_PIECES_OF_A_WORD = 8
_MOST_PIECES_OF_A_WINDOW = 256
_WORDS_AT_ONCE = 5_000
_TOKENIZER_LOCK = threading.Lock()


class Window(NamedTuple):
    """A sentence, or as much of a long one as the encoder reads at once."""

    pieces: list[int]
    firsts: list[int]  # the position of each word's first piece
    lasts: list[int]
    start: int  # the number of words before it, over all sentences


@contextlib.contextmanager
def _hushed() -> Iterator[None]:
    """Loading would list the weights that are left out, and show a bar. A download keeps its."""
    logging: Any = transformers.logging
    verbosity = logging.get_verbosity()
    set_hook = getattr(logging, "set_tqdm_hook", lambda _: None)  # older releases have no such bar
    hook = set_hook(lambda bar, given, named: bar(*given, **named | {"disable": True}))
    logging.set_verbosity_error()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        set_hook(hook)


class Encoder:
    def __init__(self, name: str, layers: int) -> None:
        """Load the first layers of a Hugging Face model, by its name or folder."""
        self.name, self.layers = name, layers
        try:
            with _hushed():
                config = transformers.AutoConfig.from_pretrained(name)
                config.num_hidden_layers = min(layers, config.num_hidden_layers)
                self._tokenizer: Any = transformers.AutoTokenizer.from_pretrained(
                    name, add_prefix_space=True
                )
                self.module: Any = transformers.AutoModel.from_pretrained(
                    name, config=config, dtype=torch.float32
                )
            self.width = int(config.hidden_size)
            self._pieces: dict[str, list[int]] = {}
            self._opening, self._closing = self._special_pieces()
            # An encoder with relative positions gives no limit, or -1.
            positions = getattr(config, "max_position_embeddings", None) or -1
            self._room = min(positions - 4 if positions > 0 else math.inf, _MOST_PIECES_OF_A_WINDOW)
            with torch.no_grad():
                self.word_vectors(self.windows([["a"]]))
        except Exception as error:  # Hubs, files and architectures fail in many ways.
            reason = next(iter(str(error).strip().splitlines()), type(error).__name__)
            raise HmmtagError(
                f'cannot load the teacher "{name}" ({reason.rstrip(".")}). Check the name and the '
                "connection, or give --teacher the folder of a Hugging Face encoder."
            ) from error

    def _special_pieces(self) -> tuple[list[int], list[int]]:
        marked = self._tokenizer("a", return_special_tokens_mask=True)
        ids, mask = marked["input_ids"], marked["special_tokens_mask"]
        return ids[: mask.index(0)], ids[len(mask) - mask[::-1].index(0) :]

    def pieces_of(self, words: Iterable[str]) -> list[list[int]]:
        words = list(words)
        new = list(dict.fromkeys(word for word in words if word not in self._pieces))
        for start in range(0, len(new), _WORDS_AT_ONCE):
            some = new[start : start + _WORDS_AT_ONCE]
            # The tokenizer fails on half of a surrogate pair, and on two threads at once.
            with _TOKENIZER_LOCK:
                encoded = self._tokenizer(
                    [[word.encode(errors="replace").decode()] for word in some],
                    is_split_into_words=True,
                    add_special_tokens=False,
                    split_special_tokens=True,
                )
            for word, ids in zip(some, encoded["input_ids"], strict=True):
                ids = ids or [self._tokenizer.unk_token_id or 0]
                self._pieces[word] = ids[:-1][: _MOST_PIECES_OF_A_WORD - 1] + ids[-1:]
        return [self._pieces[word] for word in words]

    def windows(self, sentences: Sequence[Sequence[str]]) -> list[Window]:
        self.pieces_of(word for sentence in sentences for word in sentence)
        windows: list[Window] = []
        start = 0
        for sentence in sentences:
            for position, word in enumerate(sentence):
                pieces = self._pieces[word]
                if position == 0 or len(windows[-1].pieces) + len(pieces) > self._room:
                    windows.append(Window(list(self._opening), [], [], start + position))
                window = windows[-1]
                window.firsts.append(len(window.pieces))
                window.pieces.extend(pieces)
                window.lasts.append(len(window.pieces) - 1)
            start += len(sentence)
        for window in windows:
            window.pieces.extend(self._closing)
        return windows

    def word_vectors(self, batch: Sequence[Window]) -> torch.Tensor:
        """For each word, the mean of the encoder's output at its first and its last piece."""
        length = max(len(window.pieces) for window in batch)
        padding = self._tokenizer.pad_token_id or 0
        ids = [w.pieces + [padding] * (length - len(w.pieces)) for w in batch]
        mask = [[1] * len(w.pieces) + [0] * (length - len(w.pieces)) for w in batch]
        device = self.module.device
        output: torch.Tensor = self.module(
            input_ids=torch.tensor(ids, device=device),
            attention_mask=torch.tensor(mask, device=device),
        ).last_hidden_state.flatten(0, 1)
        firsts = [row * length + at for row, w in enumerate(batch) for at in w.firsts]
        lasts = [row * length + at for row, w in enumerate(batch) for at in w.lasts]
        return (output[firsts] + output[lasts]) / 2

    def piece_vectors(self) -> torch.Tensor:
        """What the encoder knows of each piece before it has seen any context."""
        vectors: torch.Tensor = self.module.get_input_embeddings().weight
        return vectors.detach().cpu()


def batches_of(windows: Iterable[Window], pieces: int) -> Iterator[list[Window]]:
    """Group windows of like length, so that little is spent on padding."""
    batch: list[Window] = []
    for window in sorted(windows, key=lambda window: len(window.pieces)):
        if batch and (len(batch) + 1) * len(window.pieces) > pieces:
            yield batch
            batch = []
        batch.append(window)
    if batch:
        yield batch


def word_numbers(batch: Iterable[Window]) -> list[int]:
    return [n for window in batch for n in range(window.start, window.start + len(window.firsts))]
