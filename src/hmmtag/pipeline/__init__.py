"""From input files to an output, a block at a time, in one process or several.

`_request` checks the options, and `_files` opens the inputs and the output. `_stream` has each
block parsed, tagged and rendered, with `_prose` for raw text and `_workers` for several jobs.
"""

from hmmtag.pipeline._files import check_files, open_each, tag_file, tag_streams
from hmmtag.pipeline._request import OptionError, Request

__all__ = ["OptionError", "Request", "check_files", "open_each", "tag_file", "tag_streams"]
