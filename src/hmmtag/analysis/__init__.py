"""Evaluation, experiments, and a look inside a model."""
