"""`hmmtag tag` as a function."""

import os
from collections.abc import Iterable, Mapping

from hmmtag.dictionary.files import DictionarySource
from hmmtag.engine import Choice
from hmmtag.errors import HmmtagError
from hmmtag.formats.base import Options
from hmmtag.formats.paths import FilePath
from hmmtag.pipeline._annotator import Annotator
from hmmtag.pipeline._inputs import list_inputs
from hmmtag.pipeline._request import Request
from hmmtag.pipeline._run import tag_inputs
from hmmtag.tagger import Tagger
from hmmtag.tokens.layers import LayerChoice, layer_names


def tag_file(
    input: FilePath | Iterable[FilePath],
    output: FilePath,
    tagger: Tagger | FilePath = "en",
    *,
    format: str | None = None,
    encoding: str | None = None,
    word_column: int | str | None = None,
    tag_column: int | str | None = None,
    text_column: int | str | None = None,
    language_column: int | str | None = None,
    sheet: int | str | None = None,
    separator: str | None = None,
    sentence_end: str | None = None,
    to: str | None = None,
    layers: LayerChoice = (),
    confidence: bool = False,
    nbest: int | None = None,
    jobs: int = 1,
    no_network: bool = False,
    decoder: str | None = None,
    beam: int | None = None,
    lexicon: Mapping[str, Choice] | FilePath | None = None,
    dictionary: DictionarySource | None = None,
) -> None:
    """Tag a file, a folder or several, as `hmmtag tag` does: a block at a time.

    "-" is standard input or output. `tagger` may also be what `load` takes, or "auto". The keywords
    are the command's options, with `format` for --from and `layers` for --with. A failure leaves an
    old output as it was.

    An `output` that is a folder or ends in "/" gets a file for each input. A bad input does not
    stop the others, and the error at the end names each.
    """
    paths = [input] if isinstance(input, str | os.PathLike) else list(input)
    if not all(isinstance(path, str | os.PathLike) for path in [*paths, output]):
        raise TypeError("tag_file() takes paths. Call tagger.tag_text(text) for text in memory.")
    if not paths:
        raise HmmtagError("no input was given. Name at least one file.")
    reading = Options(
        *(format, None, encoding, word_column, tag_column, separator, sentence_end),
        text_column=text_column,
        language_column=language_column,
        sheet=sheet,
    )
    request = Request(reading, os.fspath(output), to, confidence, nbest, jobs)
    layers = layer_names(layers)
    names = [os.fspath(path) for path in paths]
    kept = [
        os.fspath(path)
        for path in (tagger, lexicon, dictionary)
        if isinstance(path, str | os.PathLike)
    ]
    inputs = list_inputs(names, request, kept)
    using = {"decoder": decoder, "beam": beam, "lexicon": lexicon, "dictionary": dictionary}
    annotator = Annotator(
        tagger,
        layers,
        using | {"network": False if no_network else None},
        confidence=confidence,
        nbest=nbest,
        has_language_column=language_column is not None,
    )
    faults: list[HmmtagError] = []
    try:
        tag_inputs(inputs, annotator, request, faults.append)
    except HmmtagError as error:
        if not faults:
            raise
        raise HmmtagError(" ".join(map(str, [error, *faults]))) from None
