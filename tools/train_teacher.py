"""Fine-tune one teacher for all the bundled languages.

    python tools/train_teacher.py DATA ENGLISH --work FOLDER

DATA holds treebank files such as de/train/German-GSD-dev.conllu.xz, and ENGLISH is the train file
of UD English-EWT. A stopped run goes on from FOLDER.
"""

import argparse
import random
import sys
from pathlib import Path

import torch
from torch import nn

import hmmtag
from hmmtag.teaching._display import shown_progress
from hmmtag.teaching._encoder import Encoder, batches_of, word_numbers
from hmmtag.teaching._fine_tuning import has_bfloat16
from hmmtag.teaching._treebank import UNLABELLED
from hmmtag.teaching._work import Work
from hmmtag.tokens.corpus import columns_of

ENCODER, LAYERS = "FacebookAI/xlm-roberta-base", 8
# The treebank whose conventions each model follows.
MAIN = {
    "Czech-CAC", "German-GSD", "Spanish-GSD", "Persian-Seraji", "French-GSD", "Italian-MarkIT",
    "Japanese-GSD", "Dutch-LassySmall", "Portuguese-Bosque", "Russian-GSD", "Thai-TUD",
    "Chinese-GSD",
}  # fmt: skip
# The words read of a treebank, counting repeats, and how often one sentence may be read.
MAIN_WORDS, MAIN_READINGS, OTHER_WORDS, OTHER_READINGS = 110_000, 3, 24_000, 2
BATCH_PIECES, ENCODER_RATE, HEAD_RATE, WARM_UP = 768, 1.2e-4, 1.2e-3, 0.06


def treebank_name(path):
    name = path.name.removesuffix(".conllu.xz").replace("GSDSimp", "GSD").split("-")
    return "-".join(name[:2] + name[3:])


def labels_of(sentence):
    feats = columns_of(sentence).get("feats") or ["_"] * len(sentence)
    return [
        {"upos": tag.replace("CCONJ", "CONJ").replace("CONJ", "CCONJ").replace("SCCONJ", "SCONJ")}
        | dict(pair.split("=", 1) for pair in bundle.split("|") if "=" in pair)
        for (_, tag), bundle in zip(sentence, feats, strict=True)
    ]


class Teacher(nn.Module):
    def __init__(self, encoder, label_sets, treebanks):
        super().__init__()
        self.encoder, self.body = encoder, encoder.module
        self.sizes = [len(labels) for labels in label_sets.values()]
        self.heads = nn.Linear(encoder.width, sum(self.sizes))
        self.own_heads = nn.ModuleDict(
            {name: nn.Linear(encoder.width, sum(self.sizes)) for name in treebanks}
        )
        for weights in self.own_heads.parameters():
            nn.init.zeros_(weights)
        self.body.get_input_embeddings().requires_grad_(False)
        self.eval()

    def forward(self, batch, treebanks):
        """`treebanks` names each window's."""
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16(torch.device("cpu"))):
            vectors = self.encoder.word_vectors(batch)
        vectors = vectors.float()
        parts = vectors.split([len(window.firsts) for window in batch])
        own = [self.own_heads[name](part) for name, part in zip(treebanks, parts, strict=True)]
        return (self.heads(vectors) + torch.cat(own)).split(self.sizes, dim=1)

    def learned(self):
        return {name: p.detach() for name, p in self.named_parameters() if p.requires_grad}


def readings(treebanks, share):
    """Sentences with their treebanks, in the order of reading, each treebank spread evenly."""
    generator, placed = random.Random(0), []
    for name, sentences in treebanks.items():
        is_main = name in MAIN
        budget = share * (MAIN_WORDS if is_main else OTHER_WORDS)
        chosen = []
        for _ in range(MAIN_READINGS if is_main else OTHER_READINGS):
            for sentence in generator.sample(sentences, len(sentences)):
                if budget > 0:
                    chosen.append(sentence)
                    budget -= len(sentence)
        placed += [((n + generator.random()) / len(chosen), name, s) for n, s in enumerate(chosen)]
    return [(name, sentence) for _, name, sentence in sorted(placed, key=lambda row: row[0])]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("english", type=Path, metavar="ENGLISH")
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--share", type=float, default=1, help="of the words, for a trial")
    arguments = parser.parse_args()
    treebanks = {"English-EWT": list(hmmtag.read_corpus(arguments.english, column="upos"))}
    for path in sorted(arguments.data.glob("*/train/*.conllu.xz")):
        treebanks.setdefault(treebank_name(path), []).extend(
            hmmtag.read_corpus(path, column="upos")
        )
    read = readings(treebanks, arguments.share)
    rows = [row for _, sentence in read for row in labels_of(sentence)]
    sources = [name for name, sentence in read for _ in sentence]
    values = {}
    for row in rows:
        for name, value in row.items():
            values.setdefault(name, set() if name == "upos" else {"_"}).add(value)
    label_sets = {name: sorted(values[name]) for name in ["upos", *sorted(set(values) - {"upos"})]}
    # A treebank that never marks a feature says nothing about it.
    marked = {(source, name) for source, row in zip(sources, rows, strict=True) for name in row}
    numbers = {name: {x: n for n, x in enumerate(labels)} for name, labels in label_sets.items()}
    gold = torch.tensor(
        [
            [
                number.get(row.get(name, "_"), UNLABELLED)
                if (source, name) in marked
                else UNLABELLED
                for name, number in numbers.items()
            ]
            for source, row in zip(sources, rows, strict=True)
        ],
        dtype=torch.int16,
    )
    work = Work(arguments.work)
    inputs = {"teacher": ENCODER, "layers": LAYERS, "labels": label_sets, "words": len(rows)}
    inputs["treebanks"] = sorted(treebanks)
    work.check(inputs)
    work.claim(inputs)
    encoder = Encoder(ENCODER, LAYERS)
    torch.manual_seed(0)
    teacher = Teacher(encoder, label_sets, sorted(treebanks))
    windows = encoder.windows([[word for word, _ in sentence] for _, sentence in read])
    batches, generator = [], random.Random(0)
    for start in range(0, len(windows), 2000):
        some = list(batches_of(windows[start : start + 2000], BATCH_PIECES))
        batches += generator.sample(some, len(some))
    body = [p for p in teacher.body.parameters() if p.requires_grad]
    heads = [*teacher.heads.parameters()]
    own = [*teacher.own_heads.parameters()]
    optimizer = torch.optim.AdamW([{"params": p} for p in (body, heads, own)], fused=True)
    first_step = 0
    if work.has("teacher-unfinished.pt"):
        saved = work.load_tensors("teacher-unfinished.pt")
        teacher.load_state_dict(saved["weights"], strict=False)
        optimizer.load_state_dict(saved["optimizer"])
        first_step = saved["step"]
    print(len(rows), "words,", len(batches), "steps,", sum(teacher.sizes), "labels", flush=True)
    with shown_progress(quiet=False) as progress:
        for step in range(first_step, len(batches)):
            progress("Fine-tuning the teacher", step, len(batches))
            done = (step + 0.5) / len(batches)
            pace = min(done / WARM_UP, (1 - done) / (1 - WARM_UP))
            rates = ENCODER_RATE, HEAD_RATE, HEAD_RATE / 2
            for group, rate in zip(optimizer.param_groups, rates, strict=True):
                group["lr"] = rate * pace
            batch = batches[step]
            labels = gold[word_numbers(batch)].long()
            columns = teacher(batch, [sources[window.start] for window in batch])
            losses = [
                nn.functional.cross_entropy(
                    logits, column, ignore_index=UNLABELLED, reduction="sum"
                )
                for logits, column in zip(columns, labels.T, strict=True)
            ]
            optimizer.zero_grad()
            loss = (losses[0] + 0.5 * torch.stack(losses[1:]).sum()) * len(batches) / len(rows)
            loss.backward()
            nn.utils.clip_grad_norm_(teacher.parameters(), 2.0)
            optimizer.step()
            if step % 100 == 0:
                print(step, f"{losses[0].item() / len(labels):.3f} {loss.item():.3f}", flush=True)
            if work.is_checkpoint_due():
                state = {"weights": teacher.learned(), "optimizer": optimizer.state_dict()}
                work.save_tensors("teacher-unfinished.pt", {**state, "step": step + 1})
    work.save_tensors("teacher.pt", teacher.learned())
    work.remove("teacher-unfinished.pt")


if __name__ == "__main__":
    try:
        main()
    except hmmtag.HmmtagError as error:
        sys.exit(f"error: {error}")
