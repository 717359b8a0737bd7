"""The "hmmtag" component and tokenizer. spaCy finds them through entry points, with no import."""

import contextlib
import dataclasses
import functools
import hashlib
import itertools
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, Self

from hmmtag.catalogue.names import model_path
from hmmtag.engine import Engine
from hmmtag.errors import HmmtagError, import_extra
from hmmtag.formats.paths import FilePath
from hmmtag.model import storage
from hmmtag.tagger import Tagger, engine_of, prepared
from hmmtag.tokens.columns import Tokens
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.layers import HEADWORD, UPOS, LayerChoice, expanded, layer_names
from hmmtag.training import load

import_extra("spacy", "spacy")

from spacy.language import FactoryMeta, Language
from spacy.pipeline import Pipe
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import DummyTokenizer, minibatch, registry
from spacy.vocab import Vocab

__all__: list[str] = []

_FACTORY = "hmmtag"
_MODEL_FILE = "model.hmm"

# What spaCy's own pipelines give to a token of whitespace.
_SPACE_TAG = "_SP"
_SPACE_POS = "SPACE"

_ATTRIBUTE_OF = {"lemma": "lemma", "feats": "morph", "xpos": "tag", "upos": "pos"}


class _Component(Pipe):
    """Sets `tag_`, and `pos_` too if the model's tags are UPOS. `layers` set more."""

    _loaded: Tagger | None = None
    _digest: bytes | None = None  # of the model file that `_loaded` was read from
    # A pipeline that was pickled before these settings existed has their defaults.
    _layers: tuple[str, ...] = ()
    _network = True

    def __init__(self, name: str, model: str, layers: tuple[str, ...], network: bool) -> None:
        self._layers, self._network = layers, network
        self.name = name
        self._source = model
        # spacy.load builds a component from its old settings before it hands over the saved
        # model. The file that they name may be long gone, so that is an error only on first use.
        with contextlib.suppress(HmmtagError):
            self._load(model)

    def __setattr__(self, attribute: str, value: Any) -> None:
        super().__setattr__(attribute, value)
        if attribute == "name":
            # spaCy keeps its claims by factory, but ours depend on the model. add_pipe names a
            # component, whether new or taken from another pipeline, and then gives it the
            # factory's claims. So this is the moment to make them this component's own.
            Language.set_factory_meta(_FACTORY, self._claims)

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
        scores: dict[str, Any] = {}
        for attribute in self._attributes():
            # Features are compared by their key, as spaCy's morphologizer does.
            own: dict[str, Any] = {"getter": lambda token, _: token.morph.key}
            options = kwargs | own if attribute == "morph" else kwargs
            scores |= Scorer.score_token_attr(examples, attribute, **options)
        return scores

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return storage.to_bytes(engine_of(self._tagger()).model)

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        digest = hashlib.sha256(data).digest()
        if digest != self._digest:
            model = storage.from_bytes(data, f'spaCy component "{self.name}"')
            self._use(prepared(Tagger(model)), digest)
        return self

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        self._tagger().save(Path(path, _MODEL_FILE))

    def from_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> Self:
        self._load(Path(path, _MODEL_FILE))
        return self

    def _tagger(self) -> Tagger:
        return self._loaded or self._load(self._source)

    def _load(self, model: FilePath) -> Tagger:
        """A saved pipeline mostly holds the model that its settings name. Build it only once."""
        digest = _digest_of(model_path(model))
        if self._loaded and digest and digest == self._digest:
            return self._loaded
        return self._use(load(model), digest)

    def _use(self, tagger: Tagger, digest: bytes | None) -> Tagger:
        if not self._network:
            tagger = tagger.using(network=False)
        self._loaded, self._digest = tagger, digest
        vars(self._claims).update(_claims_for(self._attributes()))
        return tagger

    @functools.cached_property
    def _claims(self) -> FactoryMeta:
        """What `analyze_pipes` and `spacy train` are told. Pipelines share this very object."""
        factory = Language.get_factory_meta(_FACTORY)
        return dataclasses.replace(factory, **_claims_for(self._attributes()))

    def _attributes(self) -> list[str]:
        """What the model sets on a token. spaCy refuses any tag but UPOS in `pos_`."""
        own = ["tag", "pos"] if self.labels and UPOS.issuperset(self.labels) else ["tag"]
        layers = expanded(self._layers, self._loaded.layers if self._loaded else ())
        return list(dict.fromkeys([*own, *map(_ATTRIBUTE_OF.__getitem__, layers)]))

    def _annotate(self, docs: list[Doc]) -> None:
        engine = engine_of(self._tagger())
        sentences = (sentence for doc in docs for sentence in _sentences(doc, engine))
        tokens = Tokens([word for word in words if not word.isspace()] for words in sentences)
        layers = engine.chosen_layers(self._layers)
        tags = iter(engine.annotate(tokens, layers).columns["tag"])
        sets_pos = UPOS.issuperset(self.labels)
        for token in itertools.chain.from_iterable(docs):
            is_space = token.text.isspace()
            token.tag_ = tag = _SPACE_TAG if is_space else next(tags)
            if sets_pos:
                token.pos_ = _SPACE_POS if is_space else tag
        for name in layers:
            _set_layer(docs, _ATTRIBUTE_OF[name], iter(tokens.columns[name]))


def _settable(layers: LayerChoice) -> tuple[str, ...]:
    if HEADWORD in (names := layer_names(layers)):
        raise HmmtagError("a spaCy token has no place for a headword. Ask for lemma.")
    return names


def _set_layer(docs: list[Doc], attribute: str, labels: Iterator[str]) -> None:
    for token in itertools.chain.from_iterable(docs):
        is_space = token.text.isspace()
        label = NO_TAG if is_space else next(labels)
        if attribute == "lemma":
            token.lemma_ = token.text if is_space else label
        elif attribute == "morph":
            # spaCy refuses a feature that has no value, as in CoNLL-X.
            feats = "|".join(item for item in label.split("|") if item.count("=") == 1)
            token.set_morph(feats)  # type: ignore[attr-defined]  # spaCy's stubs lack it
        elif attribute == "pos":
            token.pos_ = _SPACE_POS if is_space else label if label in UPOS else ""
        elif label != NO_TAG:
            token.tag_ = label


def _sentences(doc: Doc, engine: Engine) -> Iterator[list[str]]:
    """Every token's text, a sentence at a time."""
    starts = _sentence_starts(doc, engine)
    sentence: list[str] = []
    for token in doc:
        if token.idx in starts:
            yield sentence
            sentence = []
        sentence.append(token.text)
    yield sentence


def _sentence_starts(doc: Doc, engine: Engine) -> set[int]:
    """Offsets in the text. The model's splitter decides wherever `is_sent_start` is None."""
    if doc.has_annotation("SENT_START", require_complete=True):
        return {sentence.start_char for sentence in doc.sents}
    split = engine.tokenizer.split(doc.text)
    guessed = set(split.spans[split.starts[:-1], 0].tolist())
    return {
        token.idx
        for token in doc
        if token.is_sent_start or (token.is_sent_start is None and token.idx in guessed)
    }


def _digest_of(path: FilePath) -> bytes | None:
    """None if the file cannot be read, which `load` then explains."""
    with contextlib.suppress(OSError):
        if Path(path).is_file():
            with open(path, "rb") as stream:
                return hashlib.file_digest(stream, "sha256").digest()
    return None


def _claims_for(attributes: list[str]) -> dict[str, Any]:
    """Fields of a `FactoryMeta`. spaCy asks that a component's weights add up to 1."""
    weights = {f"{attribute}_acc": 1 / len(attributes) for attribute in attributes}
    assigns = [f"token.{attribute}" for attribute in attributes]
    return {"assigns": assigns, "scores": list(weights), "default_score_weights": weights}


@Language.factory(
    _FACTORY,
    default_config={"model": "en", "layers": "", "network": True},
    assigns=["token.tag"],
    default_score_weights={"tag_acc": 1.0},
)
def _make_component(
    nlp: Language, name: str, model: str, layers: str | list[str], network: bool
) -> _Component:
    return _Component(name, model, _settable(layers), network)


class _Tokenizer(DummyTokenizer):
    """Cuts text as a model does. spaCy has no dictionary of its own for Chinese, say."""

    def __init__(self, vocab: Vocab, model: str) -> None:
        self.vocab, self._tagger = vocab, load(model)

    def __call__(self, text: str) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []
        spans = engine_of(self._tagger).tokenizer.split(text).spans
        # Between two cuts is a word, or what parts two words. The words of "del" stay together.
        for start, end in itertools.pairwise(sorted({0, len(text), *spans.ravel().tolist()})):
            if words and text[start] == " ":
                spaces[-1], start = True, start + 1
            if start < end:
                words.append(text[start:end])
                spaces.append(False)
        return Doc(self.vocab, words, spaces)


def _tokenizer_maker(model: str = "en") -> Callable[[Language], _Tokenizer]:
    return lambda nlp: _Tokenizer(nlp.vocab, model)


registry.tokenizers.register(_FACTORY, func=_tokenizer_maker)
