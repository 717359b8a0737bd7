"""A part-of-speech tagger built on hidden Markov models."""
