"""Adapters for NLTK, spaCy and Spark. Each module needs the extra of the same name."""
