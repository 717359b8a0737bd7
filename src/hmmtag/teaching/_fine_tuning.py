"""Making a teacher: an encoder with a head for each column, fine-tuned on the treebank."""

import random
from collections.abc import Mapping, Sequence

import torch
from torch import nn

from hmmtag.teaching._display import Progress
from hmmtag.teaching._encoder import Encoder, Window, batches_of, word_numbers
from hmmtag.teaching._treebank import UNLABELLED, Treebank
from hmmtag.teaching._work import Work

_RESULT, _CHECKPOINT = "teacher.pt", "teacher-unfinished.pt"
_BATCH_PIECES = 512
_ENCODER_RATE, _HEAD_RATE = 1.2e-4, 1.5e-3
_WARM_UP = 0.06
# A small treebank is read more often, until the encoder has had this many steps.
_LEAST_EPOCHS, _MOST_EPOCHS, _WANTED_STEPS = 2, 10, 600


def best_device() -> torch.device:
    return torch.accelerator.current_accelerator(check_available=True) or torch.device("cpu")


def has_bfloat16(device: torch.device) -> bool:
    if device.type == "cuda":
        return bool(torch.cuda.is_bf16_supported(including_emulation=False))
    check = getattr(torch.cpu, "_is_avx512_bf16_supported", None)
    return device.type == "cpu" and check is not None and bool(check())


class Teacher(nn.Module):
    def __init__(self, encoder: Encoder, label_sets: Mapping[str, Sequence[str]]) -> None:
        super().__init__()
        self.encoder = encoder
        self.body = encoder.module
        self.sizes = [len(labels) for labels in label_sets.values()]
        self.heads = nn.Linear(encoder.width, sum(self.sizes))
        self.device = best_device()
        # Most pieces are in no treebank, and must stay comparable with those that are.
        self.body.get_input_embeddings().requires_grad_(False)
        # Dropout stays off in training too: it costs time, and a few epochs do not need it.
        self.to(self.device).eval()

    def forward(self, batch: Sequence[Window]) -> list[torch.Tensor]:
        """For each column, a row of logits for each word."""
        with torch.autocast(self.device.type, torch.bfloat16, enabled=has_bfloat16(self.device)):
            vectors = self.encoder.word_vectors(batch)
        return list(self.heads(vectors.float()).split(self.sizes, dim=1))

    def learned(self) -> dict[str, torch.Tensor]:
        return {name: p.detach() for name, p in self.named_parameters() if p.requires_grad}


def fine_tune(encoder: Encoder, treebank: Treebank, work: Work, progress: Progress) -> Teacher:
    torch.manual_seed(0)
    label_sets = treebank.label_sets()
    teacher = Teacher(encoder, label_sets)
    if work.has(_RESULT):
        teacher.load_state_dict(work.load_tensors(_RESULT), strict=False)
        return teacher
    body = [p for p in teacher.body.parameters() if p.requires_grad]
    heads = list(teacher.heads.parameters())
    optimizer = torch.optim.AdamW([{"params": body}, {"params": heads}], fused=True)
    first_step = 0
    if work.has(_CHECKPOINT):
        saved = work.load_tensors(_CHECKPOINT)
        teacher.load_state_dict(saved["weights"], strict=False)
        optimizer.load_state_dict(saved["optimizer"])
        first_step = saved["step"]
    gold = torch.tensor(treebank.numbers(label_sets), device=teacher.device)
    batches = _schedule(encoder.windows(treebank.words))
    usual_words = sum(len(w.firsts) for batch in batches for w in batch) / len(batches)
    for step in range(first_step, len(batches)):
        progress("Fine-tuning the teacher", step, len(batches))
        done = (step + 0.5) / len(batches)
        pace = min(done / _WARM_UP, (1 - done) / (1 - _WARM_UP))
        for group, rate in zip(optimizer.param_groups, (_ENCODER_RATE, _HEAD_RATE), strict=True):
            group["lr"] = rate * pace
        labels = gold[word_numbers(batches[step])]
        losses = [
            nn.functional.cross_entropy(logits, column, ignore_index=UNLABELLED, reduction="sum")
            for logits, column in zip(teacher(batches[step]), labels.T, strict=True)
        ]
        optimizer.zero_grad()
        torch.autograd.backward(torch.stack(losses).sum() / usual_words)
        nn.utils.clip_grad_norm_(teacher.parameters(), 2.0)
        optimizer.step()
        if work.is_checkpoint_due():
            state = {"weights": teacher.learned(), "optimizer": optimizer.state_dict()}
            work.save_tensors(_CHECKPOINT, {**state, "step": step + 1})
    optimizer.zero_grad()
    progress("Fine-tuning the teacher", len(batches), len(batches))
    work.save_tensors(_RESULT, teacher.learned())
    work.remove(_CHECKPOINT)
    return teacher


def _schedule(windows: list[Window]) -> list[list[Window]]:
    """The batches of all epochs, the same in every run."""
    generator = random.Random(0)
    batches: list[list[Window]] = []
    for epoch in range(_MOST_EPOCHS):
        if epoch >= _LEAST_EPOCHS and len(batches) >= _WANTED_STEPS:
            break
        generator.shuffle(windows)
        of_epoch = list(batches_of(windows, _BATCH_PIECES))
        generator.shuffle(of_epoch)
        batches += of_epoch
    return batches
