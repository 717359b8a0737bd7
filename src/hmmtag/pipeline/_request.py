"""What a run is asked to do, and the layout of the output that follows from it."""

import os
from dataclasses import dataclass

from hmmtag.errors import HmmtagError, warn
from hmmtag.formats import Reader
from hmmtag.formats.base import Detail, Options, OutputLayout, Structure
from hmmtag.formats.registry import WRITABLE, format_named, format_of_extension
from hmmtag.formats.streams import plain_suffix
from hmmtag.model.settings import whole_number
from hmmtag.pipeline._annotator import Annotator


class OptionError(HmmtagError):
    """The options cannot be met, whatever the input is."""


@dataclass(frozen=True)
class Request:
    """The options of `hmmtag tag`, but for the inputs and the tagger. They are checked at once."""

    reading: Options
    output: str = "-"
    to: str | None = None
    confidence: bool = False
    nbest: int | None = None
    jobs: int = 1
    is_coloured: bool = False

    def __post_init__(self) -> None:
        whole_number("jobs", self.jobs, least=1)
        if self.nbest is not None:
            whole_number("nbest", self.nbest, least=1)
        if self.reading.format is not None:
            format_named(self.reading.format)
        if self.to is not None and self.to not in WRITABLE:
            raise OptionError(f'cannot write "{self.to}". Use one of {", ".join(WRITABLE)}.')
        named = self._named_format()
        if named and named not in WRITABLE:
            raise OptionError(
                f"{self.output}: {named} is only read, not written. Name a .tsv file, or give --to."
            )
        if named and named not in self._formats_with_room():
            raise OptionError(
                f"{named} has no room for {'--nbest' if self.nbest else '--confidence'}. "
                f"Use --to {' or '.join(self._formats_with_room())}."
            )

    @property
    def is_to_folder(self) -> bool:
        return self.output != "-" and (
            self.output.endswith(("/", os.sep)) or os.path.isdir(self.output)
        )

    def output_layout(self, reader: Reader, annotator: Annotator) -> OutputLayout:
        """How to write this input. Unless a format is named, it is like the input's."""
        like_input = reader.format.written_as or reader.format.name
        with_room = self._formats_with_room()
        if reader.layout.columns and reader.format.structure == Structure.TOKEN_LINES:
            # Its rows are texts or sentences, and have other columns to keep.
            like_input = _formats_holding(Detail.CELLS)[0]
        format = self._named_format() or (like_input if like_input in with_room else with_room[0])
        suffix = "" if self.to or self.is_to_folder else plain_suffix(self.output)
        if suffix not in ("", ".txt") and not format_of_extension(self.output):
            warn(
                f"{self.output}: hmmtag writes no format with the extension {suffix}, so this "
                f"file gets {format}. To choose a format, give --to."
            )
        is_inline = reader.format.structure == Structure.SENTENCE_LINES and reader.format.has_tags
        own_separator = reader.layout.delimiter if is_inline else "/"
        return OutputLayout(
            format,
            annotator.tags,
            column=annotator.tag_column,
            separator=self.reading.separator or own_separator,
            is_coloured=self.is_coloured,
            has_confidence=self.confidence,
            has_language=annotator.is_auto,
            layers=annotator.layers,
            kept_columns=reader.layout.kept_columns,
        )

    def check_losses(self, path: str, reader: Reader, output: OutputLayout) -> None:
        """Refuse to replace an input with less than it holds, and warn of columns left out."""
        layout, name = reader.layout, reader.source.name
        if (
            os.path.isfile(self.output)
            and path != "-"
            and os.path.isfile(path)
            and os.path.samefile(path, self.output)
            and _is_poorer(output, reader)
        ):
            raise HmmtagError(
                f"{path}: the output would replace this input, and keep only part of it. "
                "Name another file with -o."
            )
        has_room = Detail.RECORDS in format_named(output.format).holds
        if layout.text_column is not None and layout.kept_columns and not has_room:
            warn(
                f"{name}: {output.format} has no room for the other columns of this table. "
                f"To keep them, use --to {' or --to '.join(_formats_holding(Detail.RECORDS))}."
            )

    def _named_format(self) -> str | None:
        by_extension = None if self.is_to_folder else format_of_extension(self.output)
        return self.to or (by_extension.name if by_extension else None)

    def _formats_with_room(self) -> list[str]:
        wanted = Detail.CONFIDENCE if self.confidence else Detail.NONE
        wanted |= Detail.NBEST if self.nbest else Detail.NONE
        return _formats_holding(wanted)


def _formats_holding(wanted: Detail) -> list[str]:
    """The first is the default, which is one that holds as little else as may be."""
    names = [name for name in WRITABLE if not wanted or wanted in format_named(name).holds]
    return sorted(names, key=lambda name: len(format_named(name).holds)) if wanted else names


def _is_poorer(output: OutputLayout, reader: Reader) -> bool:
    """Whether the input holds more than words and tags, and the output does not pass that on."""
    layout, format = reader.layout, reader.format
    if layout.text_column is not None or reader.is_converted or format.extract:
        return True
    if format.passes_through:
        return output.format != format.name or layout.is_json_document
    if format.structure == Structure.NESTED:
        return True
    # The three columns of an earlier --confidence are written again.
    has_five_bare_columns = layout.width == 5 and not (layout.header_lines or layout.quoted)
    is_rewritten = output.has_confidence and has_five_bare_columns
    has_columns = format.dialects is not None
    return (
        has_columns and layout.width > (1 if layout.tag_column is None else 2) and not is_rewritten
    )
