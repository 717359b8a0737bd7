"""`hmmtag.teach`. It checks all that it can before it starts on anything long."""

import contextlib
import functools
import os
import sys
import tempfile
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hmmtag.errors import HmmtagError, HmmtagWarning, import_extra, number_of, warn
from hmmtag.formats.paths import FilePath
from hmmtag.model.network.weights import Taught
from hmmtag.tagger import Tagger, engine_of, prepared
from hmmtag.teaching._blending import blended, hits
from hmmtag.teaching._sources import LEAST_WORDS, fingerprint, hold_out, text_files
from hmmtag.teaching._treebank import Treebank, treebank_of
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, TaggedSentences
from hmmtag.tokens.layers import LayerChoice, layer_names
from hmmtag.training import tally_corpus, train, train_with

if TYPE_CHECKING:
    from hmmtag.teaching._display import Progress

DEFAULT_TEACHER = "FacebookAI/xlm-roberta-base"
DEFAULT_WORDS = 5_000_000
_UNTAGGED_SAMPLE = 10_000  # sentences, on which a glance is compared with the whole network


class _Plan(NamedTuple):
    treebank: Treebank
    held_out: Treebank
    column: str  # of the treebank, which holds the tags
    counted: Tagger  # trained on the treebank alone
    files: list[Path]
    teacher: str
    teacher_layers: int
    words: int


def teach(
    corpus: TaggedSentences,
    text: FilePath | Iterable[FilePath],
    *,
    teacher: FilePath = DEFAULT_TEACHER,
    words: int = DEFAULT_WORDS,
    work: FilePath | None = None,
    column: str | None = None,
    layers: LayerChoice = (),
    forms: FilePath | Iterable[tuple[str, str, str]] | None = None,
    dev: TaggedSentences | None = None,
    teacher_layers: int = 6,
    quiet: bool = False,
) -> Tagger:
    """Train a tagger as `train` does, and teach it a network from a transformer. It takes hours.

    Args:
        corpus: sentences of (word, tag).
        text: files or folders of untagged prose in the same language.
        teacher: the name or folder of a Hugging Face encoder.
        words: about how many words of the text the teacher labels.
        work: a folder for each stage's result, from which a stopped run goes on.
        column: the CoNLL-U column that the tags belong in, where the corpus does not say.
        layers: what else to learn, as in `train`.
        forms: a list of more forms, tags and lemmas, as in `train`.
        dev: sentences to choose settings on. By default a tenth of the corpus is used.
        teacher_layers: how many of the encoder's layers to keep. More are better, and slower.
        quiet: whether to leave out the progress and the report on standard error.
    """
    for module in ("torch", "transformers"):
        import_extra(module, "teach")
    from hmmtag.teaching._display import shown_progress

    if isinstance(corpus, str | bytes | os.PathLike):
        raise TypeError("teach() takes sentences, not a path. Call teach(read_corpus(path), text).")
    for name, value, least in (
        ("words", words, LEAST_WORDS),
        ("teacher_layers", teacher_layers, 1),
    ):
        if not isinstance(value, int) or value < least:
            raise HmmtagError(f"{name} cannot be {value!r}. Choose a whole number from {least} up.")
    name, column = getattr(corpus, "name", ""), column or getattr(corpus, "column", None)
    corpus, layers, where = _listed(corpus), layer_names(layers), f"{name}: " if name else ""
    main = column or "tags"
    treebank = treebank_of(corpus, main, layers)
    heads = [other for other in treebank.columns if other != main]
    counter = functools.partial(tally_corpus, corpus)
    whole = train_with(counter, tuple, where, heads, column=column, layers=layers, forms=forms)
    counted = whole
    if dev is None:
        kept, left_out = hold_out(len(treebank.words), where)
        treebank, checked = treebank.part(kept), treebank.part(left_out)
        sentences = [sentence for sentence in corpus if sentence]
        counted = _trained_quietly([sentences[number] for number in kept])
    else:
        checked = treebank_of(_listed(dev), main, ())
    if all(tag == NO_TAG for tags in checked.columns[main] for tag in tags):
        raise HmmtagError("the held-out sentences have no tags. Give tagged ones with --dev.")
    files = text_files(text)
    plan = _Plan(treebank, checked, main, counted, files, os.fspath(teacher), teacher_layers, words)
    with contextlib.ExitStack() as stack:
        folder = work or stack.enter_context(tempfile.TemporaryDirectory(prefix="hmmtag-"))
        taught, teachers_tags = _run(plan, folder, stack.enter_context(shown_progress(quiet)))
    _report(plan, taught, teachers_tags, quiet)
    return prepared(Tagger(engine_of(whole).model.with_network(taught)))


def _listed(corpus: TaggedSentences) -> list[TaggedSentence]:
    """A sentence that is a list stays what it is, since it may know its other columns."""
    return [sentence if isinstance(sentence, list) else list(sentence) for sentence in corpus]


def _trained_quietly(sentences: list[TaggedSentence]) -> Tagger:
    """Training on the whole corpus has given the warnings already."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", HmmtagWarning)
        return train(sentences)


def _run(plan: _Plan, folder: FilePath, progress: "Progress") -> tuple[Taught, list[list[str]]]:
    """The network with its blend, and the teacher's tags for the held-out sentences."""
    from hmmtag.teaching._encoder import Encoder
    from hmmtag.teaching._fine_tuning import fine_tune
    from hmmtag.teaching._stages import Stages
    from hmmtag.teaching._work import Work

    work = Work(folder)
    inputs = fingerprint(plan.treebank, plan.files, plan.teacher, plan.teacher_layers)
    work.check(inputs)
    encoder = Encoder(plan.teacher, plan.teacher_layers)
    work.claim(inputs)
    stages = Stages(encoder, plan.treebank, plan.files, plan.counted, work, progress)
    teacher = fine_tune(encoder, plan.treebank, work, progress)
    network = stages.network(stages.label(teacher, plan.words))
    progress("Weighing the counts", 0, 1)
    words, gold = plan.held_out.words, plan.held_out.columns[plan.column]
    untagged = stages.sample(_UNTAGGED_SAMPLE)
    taught = blended(engine_of(plan.counted).model, network, plan.column, words, gold, untagged)
    return taught, stages.teachers_tags(teacher, words, plan.column)


def _report(plan: _Plan, taught: Taught, teachers_tags: list[list[str]], quiet: bool) -> None:
    words, gold = plan.held_out.words, plan.held_out.columns[plan.column]
    hybrid = Tagger(engine_of(plan.counted).model.with_network(taught))
    counts, teacher, result = (
        hits(tags, gold)
        for tags in (plan.counted.predict(words), teachers_tags, hybrid.predict(words))
    )
    if not quiet:
        print(
            f"Accuracy on {number_of(len(result), 'held-out word')}: "
            f"the counts {counts.mean():.2%}, the teacher {teacher.mean():.2%}, "
            f"the result {result.mean():.2%}. "
            f"The counts weigh {taught.blend.counts_weight:g} beside the network's 1.",
            file=sys.stderr,
        )
    if result.sum() <= counts.sum():
        remedy = "Give more text" if teacher.sum() > counts.sum() else "Try another --teacher"
        warn(
            f"teaching did not help: the result is right on {result.mean():.2%} of the held-out "
            f"words, and the counts alone on {counts.mean():.2%}. {remedy}, or use hmmtag train."
        )
