"""A teacher: an encoder with a head for each column, fine-tuned on one treebank or on many.

Treebanks differ in their conventions, so each adds heads of its own to those that all share.
"""

import json
import random
from collections.abc import Mapping, Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from hmmtag.teaching._devices import best_device, has_bfloat16
from hmmtag.teaching.display import Progress
from hmmtag.teaching.encoder import Encoder, Window, batches_of, word_numbers
from hmmtag.teaching.gold import UNLABELLED, Gold, LabelSets, label_sets_of
from hmmtag.teaching.work import Work, digest

_RESULT, _CHECKPOINT = "teacher.pt", "teacher-unfinished.pt"
_BATCH_PIECES, _WINDOWS_AT_ONCE = 768, 2000
_RATES = (1.2e-4, 1.2e-3, 6e-4)  # of the encoder, the shared heads, and a treebank's own
_WARM_UP = 0.06
_LATER_COLUMN_WEIGHT = 0.5


class Teacher(nn.Module):
    def __init__(self, encoder: Encoder, label_sets: LabelSets, treebanks: Sequence[str]) -> None:
        super().__init__()
        self.encoder, self.label_sets = encoder, label_sets
        self.body = encoder.module
        self.sizes = [len(labels) for labels in label_sets.values()]
        self.heads = nn.Linear(encoder.width, sum(self.sizes))
        self.own_heads = nn.ModuleDict(
            {name: nn.Linear(encoder.width, sum(self.sizes)) for name in treebanks}
        )
        for weights in self.own_heads.parameters():
            nn.init.zeros_(weights)
        self.device = best_device()
        # Most pieces are in no treebank, and must stay comparable with those that are.
        self.body.get_input_embeddings().requires_grad_(False)
        # Dropout stays off in training too: it costs time, and a few epochs do not need it.
        self.to(self.device).eval()

    def word_vectors(self, batch: Sequence[Window]) -> torch.Tensor:
        with torch.autocast(self.device.type, torch.bfloat16, enabled=has_bfloat16(self.device)):
            return self.encoder.word_vectors(batch).float()

    def forward(self, batch: Sequence[Window], treebanks: Sequence[str]) -> list[torch.Tensor]:
        """For each column, a row of logits for each word. `treebanks` names each window's."""
        vectors = self.word_vectors(batch)
        parts = vectors.split([len(window.firsts) for window in batch])
        own = [self.own_heads[name](part) for name, part in zip(treebanks, parts, strict=True)]
        return list((self.heads(vectors) + torch.cat(own)).split(self.sizes, dim=1))

    def head_of(self, treebank: str, label_sets: LabelSets) -> tuple[torch.Tensor, torch.Tensor]:
        """The weights and biases that give these labels as this treebank would."""
        pairs = [(name, label) for name, labels in self.label_sets.items() for label in labels]
        rows = [pairs.index((name, x)) for name, labels in label_sets.items() for x in labels]
        own = dict(self.own_heads[treebank].named_parameters())
        weights, biases = ((p + own[name])[rows] for name, p in self.heads.named_parameters())
        return weights.detach(), biases.detach()

    def learned(self) -> dict[str, torch.Tensor]:
        return {name: p.detach() for name, p in self.named_parameters() if p.requires_grad}


def encoder_inputs(name: str, layers: int) -> dict[str, object]:
    return {"teacher": name, "number of the teacher's layers": layers}


def fine_tune(
    encoder: Encoder,
    treebanks: Mapping[str, Gold],
    amounts: Mapping[str, tuple[float, int]],
    work: Work,
    progress: Progress,
) -> Teacher:
    """`amounts` has the words to read of each treebank, and how often one sentence may be read."""
    read = _reading_order(treebanks, amounts)
    parts = {name: treebanks[name].part([n for of, n in read if of == name]) for name in treebanks}
    label_sets = label_sets_of(parts.values())
    inputs = {
        **encoder_inputs(encoder.name, encoder.layers),
        "corpus": digest(json.dumps([treebanks, amounts]).encode()),
        "set of labels": label_sets,
        "set of treebanks": sorted(treebanks),
    }
    work.claim(inputs)
    torch.manual_seed(0)
    teacher = Teacher(encoder, label_sets, sorted(treebanks))
    if work.has(_RESULT):
        teacher.load_state_dict(work.load_tensors(_RESULT), strict=False)
        return teacher
    sentences = [treebanks[name].words[number] for name, number in read]
    sources = np.repeat([name for name, _ in read], [len(words) for words in sentences])
    gold = np.empty((len(sources), len(label_sets)), np.int16)
    for name, part in parts.items():
        gold[sources == name] = part.numbers(label_sets)
    _fit(teacher, _batches(encoder.windows(sentences)), sources, gold, work, progress)
    work.save_tensors(_RESULT, teacher.learned())
    work.remove(_CHECKPOINT)
    return teacher


def _reading_order(
    treebanks: Mapping[str, Gold], amounts: Mapping[str, tuple[float, int]]
) -> list[tuple[str, int]]:
    """Sentences by treebank and number, with each treebank spread evenly over the run."""
    generator, placed = random.Random(0), []
    for name, (sentences, _) in treebanks.items():
        (words_left, epochs), chosen = amounts[name], []
        for _ in range(epochs):
            for number in generator.sample(range(len(sentences)), len(sentences)):
                if words_left > 0:
                    chosen.append(number)
                    words_left -= len(sentences[number])
        placed += [((i + generator.random()) / len(chosen), name, n) for i, n in enumerate(chosen)]
    return [(name, number) for _, name, number in sorted(placed)]


def _batches(windows: list[Window]) -> list[list[Window]]:
    generator, batches = random.Random(0), []
    for start in range(0, len(windows), _WINDOWS_AT_ONCE):
        some = list(batches_of(windows[start : start + _WINDOWS_AT_ONCE], _BATCH_PIECES))
        batches += generator.sample(some, len(some))
    return batches


def _fit(
    teacher: Teacher,
    batches: list[list[Window]],
    sources: NDArray[np.str_],
    gold: NDArray[np.int16],
    work: Work,
    progress: Progress,
) -> None:
    """`sources` names each word's treebank, and `gold` has its labels."""
    modules = teacher.body, teacher.heads, teacher.own_heads
    groups = [{"params": [p for p in m.parameters() if p.requires_grad]} for m in modules]
    optimizer = torch.optim.AdamW(groups, fused=True)
    first_step = 0
    if work.has(_CHECKPOINT):
        saved = work.load_tensors(_CHECKPOINT)
        teacher.load_state_dict(saved["weights"], strict=False)
        optimizer.load_state_dict(saved["optimizer"])
        first_step = saved["step"]
    for step in range(first_step, len(batches)):
        progress("Fine-tuning the teacher", step, len(batches))
        done = (step + 0.5) / len(batches)
        pace = min(done / _WARM_UP, (1 - done) / (1 - _WARM_UP))
        for group, rate in zip(optimizer.param_groups, _RATES, strict=True):
            group["lr"] = rate * pace
        batch = batches[step]
        labels = torch.tensor(gold[word_numbers(batch)], device=teacher.device).long()
        columns = teacher(batch, [sources[window.start] for window in batch])
        first, *later = (
            nn.functional.cross_entropy(logits, column, ignore_index=UNLABELLED, reduction="sum")
            for logits, column in zip(columns, labels.T, strict=True)
        )
        optimizer.zero_grad()
        loss = first + _LATER_COLUMN_WEIGHT * sum(later)
        torch.autograd.backward(loss * len(batches) / len(gold))
        nn.utils.clip_grad_norm_(teacher.parameters(), 2.0)
        optimizer.step()
        if work.is_checkpoint_due():
            state = {"weights": teacher.learned(), "optimizer": optimizer.state_dict()}
            work.save_tensors(_CHECKPOINT, {**state, "step": step + 1})
    optimizer.zero_grad()
    progress("Fine-tuning the teacher", len(batches), len(batches))
