"""From input files to outputs, a block at a time, in one process or several.

`_request` checks the options, and `_inputs` lists and checks the files. `_run` takes each input to
its output. `_stream` has each block parsed, tagged and rendered, with `_prose` for raw text and
markup, `_texts` for tables of texts, and `_workers` for several jobs. `_files` offers all that as
`tag_file`, and `_sentences` gives an input's words without tagging them.
"""

from hmmtag.pipeline._files import tag_file
from hmmtag.pipeline._inputs import Input, list_inputs
from hmmtag.pipeline._request import OptionError, Request
from hmmtag.pipeline._run import tag_inputs
from hmmtag.pipeline._sentences import read_sentences
from hmmtag.pipeline._stream import tag_texts

__all__ = [
    "Input",
    "OptionError",
    "Request",
    "list_inputs",
    "read_sentences",
    "tag_file",
    "tag_inputs",
    "tag_texts",
]
