"""What a run is asked to do, and the layout of the output that follows from it."""

from dataclasses import dataclass

from hmmtag.errors import HmmtagError
from hmmtag.formats import Reader
from hmmtag.formats.base import Detail, Options, OutputLayout
from hmmtag.formats.registry import WRITABLE, format_named, format_of_extension
from hmmtag.tagger import Tagger
from hmmtag.tagsets import UPOS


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
        for name, value in ("jobs", self.jobs), ("nbest", 1 if self.nbest is None else self.nbest):
            if not hasattr(value, "__index__") or value < 1:
                raise OptionError(f"{name} cannot be {value!r}. Choose a whole number from 1 up.")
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

    def output_layout(self, reader: Reader, tagger: Tagger) -> OutputLayout:
        """How to write this input. Unless a format is named, it is like the input's."""
        like_input, with_room = (
            reader.format.written_as or reader.format.name,
            self._formats_with_room(),
        )
        own_separator = reader.layout.delimiter if reader.format.name == "slash" else "/"
        return OutputLayout(
            self._named_format() or (like_input if like_input in with_room else with_room[0]),
            tagger.tags,
            column=tagger.column or ("upos" if UPOS.issuperset(tagger.tags) else "xpos"),
            separator=self.reading.separator or own_separator,
            is_coloured=self.is_coloured,
        )

    def _named_format(self) -> str | None:
        by_extension = format_of_extension(self.output)
        return self.to or (by_extension.name if by_extension else None)

    def _formats_with_room(self) -> list[str]:
        wanted = Detail.CONFIDENCE if self.confidence else Detail.NONE
        wanted |= Detail.NBEST if self.nbest else Detail.NONE
        return [name for name in WRITABLE if wanted in format_named(name).holds]
