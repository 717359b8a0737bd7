"""From input files to outputs, a block at a time, in one process or several.

`_request` checks the options, and `_inputs` lists and checks the files. `_run` takes each input to
its output. `_stream` has each block annotated and rendered, with `_workers` for several jobs.
`_annotator` holds the models, which `_languages` helps to choose. `_sentences` gives it the tokens,
with `_prose` for raw text and markup, and `_texts` for tables of texts.
`_files` offers all that as `tag_file`. `finding` goes the same way to search for a pattern, with
`searching` for its matches and `match_lines` for their output.
"""

from hmmtag.pipeline._annotator import Annotator
from hmmtag.pipeline._files import tag_file
from hmmtag.pipeline._inputs import Input, list_inputs
from hmmtag.pipeline._request import OptionError, Request
from hmmtag.pipeline._run import check_none_failed, tag_inputs
from hmmtag.pipeline._sentences import read_sentences

__all__ = [
    "Annotator",
    "Input",
    "OptionError",
    "Request",
    "check_none_failed",
    "list_inputs",
    "read_sentences",
    "tag_file",
    "tag_inputs",
]
