"""From tagged sentences to counts, and from counts to the scores of a lattice."""
