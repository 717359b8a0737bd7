"""The compiled tables that turn a sentence into scored candidates.

`scorer` is all that the search knows of them. The other modules are the sources of scores.
"""
