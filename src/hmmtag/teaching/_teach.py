"""`hmmtag.teach`. It checks all that it can before it starts on anything long."""

import contextlib
import functools
import math
import os
import tempfile
import warnings
from collections.abc import Iterable

from hmmtag.dictionary import Dictionary
from hmmtag.dictionary.files import DictionarySource
from hmmtag.errors import HmmtagError, HmmtagWarning, import_extra
from hmmtag.formats.paths import FilePath
from hmmtag.tagger import Tagger, engine_of, prepared
from hmmtag.teaching.gold import gold_of
from hmmtag.teaching.sources import LEAST_WORDS, hold_out, text_files
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, TaggedSentences
from hmmtag.tokens.layers import LayerChoice, learned_layers
from hmmtag.training import tally_corpus, train, train_with

DEFAULT_TEACHER = "FacebookAI/xlm-roberta-base"
DEFAULT_WORDS = 5_000_000
# A small corpus is read more often, until the teacher has read this many words.
_LEAST_EPOCHS, _MOST_EPOCHS, _WANTED_WORDS = 2, 10, 250_000
_OWN = "corpus"  # the name of the teacher's one treebank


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
    dictionary: DictionarySource | None = None,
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
        dev: sentences to choose settings on. By default a part of the corpus is held out.
        teacher_layers: how many of the encoder's layers to keep. More are better, and slower.
        quiet: whether to leave out the progress and the report on standard error.
        dictionary: forms with their tags, lemmas and features, as in `train`.
    """
    for module in ("torch", "transformers"):
        import_extra(module, "teach")
    from hmmtag.teaching.course import Course
    from hmmtag.teaching.display import shown_progress
    from hmmtag.teaching.encoder import Encoder
    from hmmtag.teaching.teacher import encoder_inputs, fine_tune
    from hmmtag.teaching.work import Work

    if isinstance(corpus, str | bytes | os.PathLike):
        raise TypeError("teach() takes sentences, not a path. Call teach(read_corpus(path), text).")
    for name, value, least in (
        ("words", words, LEAST_WORDS),
        ("teacher_layers", teacher_layers, 1),
    ):
        if not isinstance(value, int) or value < least:
            raise HmmtagError(f"{name} cannot be {value!r}. Choose a whole number from {least} up.")
    name, column = getattr(corpus, "name", ""), column or getattr(corpus, "column", None)
    corpus, layers, where = _listed(corpus), learned_layers(layers), f"{name}: " if name else ""
    main = column or "tags"
    gold = gold_of(corpus, main, layers)
    heads = [other for other in gold.columns if other != main]
    counter = functools.partial(tally_corpus, corpus)
    whole = train_with(
        counter,
        lambda: corpus,
        where,
        heads,
        column=column,
        layers=layers,
        forms=forms,
        dictionary=dictionary,
    )
    counted = whole
    if dev is None:
        kept, left_out = hold_out(gold.columns[main], where)
        gold, checked = gold.part(kept), gold.part(left_out)
        sentences = [sentence for sentence in corpus if sentence]
        counted = _trained_quietly(
            [sentences[number] for number in kept], engine_of(whole).model.dictionary
        )
    else:
        checked = gold_of(_listed(dev), main, ())
    if all(tag == NO_TAG for tags in checked.columns[main] for tag in tags):
        raise HmmtagError("the held-out sentences have no tags. Give tagged ones with --dev.")
    files = text_files(text)
    with contextlib.ExitStack() as stack:
        folder = Work(work or stack.enter_context(tempfile.TemporaryDirectory(prefix="hmmtag-")))
        folder.check(encoder_inputs(os.fspath(teacher), teacher_layers))
        # A download has a bar of its own, so ours starts afterwards.
        encoder = Encoder(os.fspath(teacher), teacher_layers)
        with shown_progress(quiet) as progress:
            course = Course(gold, checked, main, counted, files, folder, progress)
            wanted = math.ceil(_WANTED_WORDS / sum(map(len, gold.words)))
            amounts = {_OWN: (math.inf, min(max(wanted, _LEAST_EPOCHS), _MOST_EPOCHS))}
            course.label(fine_tune(encoder, {_OWN: gold}, amounts, folder, progress), _OWN, words)
            taught = course.taught()
        course.report(taught, quiet)
    return prepared(Tagger(engine_of(whole).model.with_network(taught)))


def _listed(corpus: TaggedSentences) -> list[TaggedSentence]:
    """A sentence that is a list stays what it is, since it may know its other columns."""
    return [sentence if isinstance(sentence, list) else list(sentence) for sentence in corpus]


def _trained_quietly(sentences: list[TaggedSentence], dictionary: Dictionary | None) -> Tagger:
    """Training on the whole corpus has given the warnings already."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", HmmtagWarning)
        return train(sentences, dictionary=dictionary)
