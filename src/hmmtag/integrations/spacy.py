"""The "hmmtag" pipeline component. spaCy finds it through an entry point, with no import."""

import contextlib
import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Self

from hmmtag.errors import HmmtagError, import_extra
from hmmtag.model import storage
from hmmtag.paths import FilePath
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tagsets import UPOS
from hmmtag.training import load

import_extra("spacy", "spacy")

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch

__all__: list[str] = []

_MODEL_FILE = "model.hmm"

# What spaCy's own pipelines give to a token of whitespace.
_SPACE_TAG = "_SP"
_SPACE_POS = "SPACE"


class _Component(Pipe):
    """Sets `tag_`, and `pos_` too if the model's tags are UPOS."""

    def __init__(self, name: str, model: str) -> None:
        self.name = name
        self._source = model
        self._loaded: Tagger | None = None
        # spacy.load builds a component from its old settings before it hands over the saved
        # model. The file that they name may be long gone, so that is an error only on first use.
        with contextlib.suppress(HmmtagError):
            self._loaded = load(model)

    @property
    def labels(self) -> tuple[str, ...]:
        return self._loaded.tags if self._loaded else ()

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in minibatch(stream, batch_size):
            try:
                self._annotate(docs)
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)
            else:
                yield from docs

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        examples = list(examples)
        scores = Scorer.score_token_attr(examples, "tag", **kwargs)
        if self._sets_pos():
            scores |= Scorer.score_token_attr(examples, "pos", **kwargs)
        return scores

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return storage.to_bytes(engine_of(self._tagger()).model)

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        self._loaded = Tagger(storage.from_bytes(data, f'spaCy component "{self.name}"'))
        return self

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        self._tagger().save(Path(path, _MODEL_FILE))

    def from_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> Self:
        self._loaded = load(Path(path, _MODEL_FILE))
        return self

    def _tagger(self) -> Tagger:
        if self._loaded is None:
            self._loaded = load(self._source)
        return self._loaded

    def _sets_pos(self) -> bool:
        """spaCy refuses any other tag in `pos_`."""
        return UPOS.issuperset(self.labels)

    def _annotate(self, docs: list[Doc]) -> None:
        tagger = self._tagger()
        sentences = (sentence for doc in docs for sentence in _sentences(doc, tagger))
        words = ([word for word in sentence if not word.isspace()] for sentence in sentences)
        tags = itertools.chain.from_iterable(tagger.predict(words))
        sets_pos = self._sets_pos()
        for token in itertools.chain.from_iterable(docs):
            is_space = token.text.isspace()
            token.tag_ = tag = _SPACE_TAG if is_space else next(tags)
            if sets_pos:
                token.pos_ = _SPACE_POS if is_space else tag


def _sentences(doc: Doc, tagger: Tagger) -> Iterator[list[str]]:
    """Every token's text, cut where the Doc says or else where the model's own splitter would."""
    if doc.has_annotation("SENT_START"):
        starts = {sentence.start_char for sentence in doc.sents}
    else:
        starts = {spans[0][0] for spans in engine_of(tagger).tokenizer.split(doc.text).spans}
    sentence: list[str] = []
    for token in doc:
        if token.idx in starts:
            yield sentence
            sentence = []
        sentence.append(token.text)
    yield sentence


@Language.factory("hmmtag", default_config={"model": "en"}, assigns=["token.tag", "token.pos"])
def _make_component(nlp: Language, name: str, model: str) -> _Component:
    return _Component(name, model)
