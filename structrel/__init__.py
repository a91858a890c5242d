"""A study runner for structural reliability."""

__version__ = "0.1.0"
