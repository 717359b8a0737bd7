"""The taught network and its integer kernels. docs/teaching.md says how it works.

`weights` is what a model file holds, `inputs` finds a word among them, `profiles` works out what
depends on the word alone, `forward` runs the other layers, and `heads` labels the other columns.
`kernels` has the arithmetic. `scoring/taught` turns the tags' logits into candidates.

A *glance* is a cheap first set of logits, from a word and its two neighbours. Where one tag leads
it by a clear margin, the deeper layers are not run for that word.
"""
