"""A form's cost says how rare it is. The model of gaps reads it in sixteen steps."""

import math


def cost_of_step(step):
    return 16 * min(max(round(step), 0), 15)


def cost_of_share(share):
    """For a word that is this share of all running words."""
    return cost_of_step((-math.log2(share) - 6) / 1.3)
