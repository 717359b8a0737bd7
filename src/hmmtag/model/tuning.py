"""The constants of the full model, chosen on development data with benchmarks/tune.py.

A saved model holds its own copy, so that retuning these never changes what it tags.
"""

from typing import NamedTuple


class Tuning(NamedTuple):
    # b in smooth(c, base, b) = (c + b·d·base) / (n + b·d), for each distribution.
    bigram_b: float = 18.0
    trigram_b: float = 4.0
    left_b: float = 5.0
    right_b: float = 5.0
    class_b: float = 15.0
    pair_b: float = 1.0

    # Each expert's weight beside the transitions' 1, in a model with word context.
    known_weight: float = 1.3
    unknown_weight: float = 1.55
    prior_weight: float = 1.03
    left_weight: float = 0.94
    right_weight: float = 1.03
    pair_weight: float = 0.65
    # Scores are scaled by this before they become probabilities, as the experts overlap.
    sharpness: float = 0.57

    rare_count: float = 30.0  # words seen no more often share the contexts of their class
    guess_count: float = 0.5  # how many sightings the guess is worth
    other_casing_count: float = 0.3  # what another casing's sighting is worth to a forced capital
    # A candidate needs this share of the likeliest tag's probability.
    known_share: float = 0.002
    unknown_share: float = 0.01
    least_ambiguity: float = 0.005  # the share of its other tags from which a word learns pairs
    most_candidates: int = 5

    # Fitting the guesser.
    example_count: float = 12.0  # words seen no more often are its examples
    epochs: int = 6
    learning_rate: float = 0.09
    l2: float = 0.005
    initial_square: float = 0.1
