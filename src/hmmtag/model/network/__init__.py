"""The taught network and its integer kernels. docs/teaching.md says how it works.

`weights` is what a model file holds, `inputs` finds a word among them, `forward` runs the layers,
and `heads` labels the other columns. `scoring/taught` makes candidates of the rest.
"""
