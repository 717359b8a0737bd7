"""The prose in Markdown. markdown-it gives only a block's lines, so each piece is looked up."""

import functools
import itertools
import re
from collections.abc import Iterable, Iterator

from markdown_it import MarkdownIt
from markdown_it.token import Token

from hmmtag.errors import HmmtagError
from hmmtag.formats.documents._elements import KNOWN
from hmmtag.formats.documents._origins import Fragment, Verbatim
from hmmtag.formats.documents._stripping import strip_markup
from hmmtag.formats.streams import with_line_feeds
from hmmtag.tokens.limits import MAX_MARKDOWN_LENGTH

_DEEPEST = 100  # markdown-it silently drops what lies deeper.
_LINE_END = re.compile(r"\r{0,2}\n|\r")
_FRONT_MATTER = re.compile(r"(---|\+\+\+) *\n[\w-]+ ?[:=].*?\n(?:\1|\.\.\.) *(?=\n|\Z)", re.DOTALL)
# Of GitHub and Pandoc: footnotes, boxes to tick, alerts, and the names of headings.
_EXTRA_MARK = re.compile(r"(\[\^[\w-]{1,99}\]:?|^\[[ xX]\](?= )|^\[![A-Z]+\]|\{#[\w:-]{1,99}\}$)")
_LINK_TARGET = re.compile(r"\](?:\((?:[^()]|\([^()]*+\))*+\)|\[[^\[\]]*+\])?")
_BARE_TAG = re.compile(r"<([^\W\d][^=/]*)>")
_LINE_BREAK_TAG = re.compile(r"<br\b", re.IGNORECASE)


@functools.cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": _DEEPEST})
    return parser.enable(["table", "strikethrough"]).disable(["inline", "text_join"])


def markdown_prose(name: str, chunks: Iterable[str]) -> Iterator[Fragment]:
    source = _whole(name, chunks)
    starts = [0, *(end.end() for end in _LINE_END.finditer(source)), len(source)]
    text = with_line_feeds(source)
    if front := _FRONT_MATTER.match(text):
        text = "\n" * front[0].count("\n") + text[front.end() :]
    parser, references = _parser(), dict[str, object]()
    cursor = _Cursor(source)
    for block in parser.parse(text, references):
        if block.level >= _DEEPEST - 1:
            raise HmmtagError(
                f"{name}:{(block.map or [0])[0] + 1}: this is nested {_DEEPEST} deep, which is the "
                "limit. Give --from text to read the file as it stands."
            )
        if block.map and block.type in ("inline", "html_block"):
            first, last = block.map
            cursor.position, cursor.stop = max(cursor.position, starts[first]), starts[last]
            if block.type == "inline":
                yield from _inline(
                    parser.inline.parse(block.content, parser, references, []), cursor
                )
            else:
                yield from _html(name, block.content, cursor)
            yield "\n\n", cursor.position, cursor.position


def _whole(name: str, chunks: Iterable[str]) -> str:
    """A link may be defined anywhere, so all of the text is needed at once."""
    held, size = [], 0
    for chunk in chunks:
        held.append(chunk)
        size += len(chunk)
        if size > MAX_MARKDOWN_LENGTH:
            raise HmmtagError(
                f"{name}: this Markdown has more than {MAX_MARKDOWN_LENGTH:,} characters, which is "
                "the limit. Split it, or give --from text."
            )
    return "".join(held)


class _Cursor:
    """Moves through the source of one block."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.position = self.stop = 0

    def find(self, written: str) -> tuple[int, int]:
        """Move past this, and give its span. In the source, its lines may have marks between."""
        starts = []
        for line in written.split("\n"):
            if (start := self.source.find(line, self.position, self.stop)) >= 0:
                starts.append(start)
                self.position = start + len(line)
        return starts[0] if starts else self.position, self.position

    def text(self, text: str) -> Iterator[Fragment]:
        # A table's cell has lost the backslash before each of its bars.
        for piece in filter(None, re.split(r"([\n|])", text)):
            yield piece, *self.find(piece)

    def pass_link_target(self) -> None:
        if target := _LINK_TARGET.search(self.source, self.position, self.stop):
            self.position = target.end()


def _inline(tokens: list[Token], cursor: _Cursor) -> Iterator[Fragment]:
    for token in tokens:
        kind, content = token.type, token.content
        if kind == "text":
            for is_mark, piece in zip(itertools.cycle((False, True)), _EXTRA_MARK.split(content)):
                if is_mark:
                    cursor.find(piece)
                else:
                    yield from cursor.text(piece)
        elif kind == "text_special":
            yield content, *cursor.find(token.markup)
        elif kind in ("softbreak", "hardbreak"):
            yield "\n", cursor.position, cursor.position
        elif kind == "code_inline" and (words := content.split()):
            cursor.find(token.markup)
            yield Verbatim(" ".join(words)), *cursor.find("\n".join(words))
            cursor.find(token.markup)
        elif kind == "html_inline":
            bare = _BARE_TAG.fullmatch(content)
            if bare and bare[1].lower().strip() not in KNOWN:  # As in List<String>.
                yield from cursor.text(content)
            else:
                yield "\n" if _LINE_BREAK_TAG.match(content) else "", *cursor.find(content)
        elif kind == "image":
            cursor.find("![\n" + content)
            cursor.pass_link_target()
        elif kind == "link_close" and token.markup != "autolink":
            cursor.pass_link_target()
        else:
            cursor.find(token.markup.removeprefix("autolink"))


def _html(name: str, markup: str, cursor: _Cursor) -> Iterator[Fragment]:
    position = 0
    for prose, start, end in strip_markup(name, [markup]):
        cursor.find(markup[position:start])
        position = end
        if prose.split() == markup[start:end].split():
            yield from cursor.text(markup[start:end])
        else:
            yield prose, *cursor.find(markup[start:end])
