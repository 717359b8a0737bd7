"""Adapters for NLTK, spaCy, Spark and data frames. Each needs the extra of its module's name."""
