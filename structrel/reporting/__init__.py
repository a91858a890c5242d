"""Figures, HTML and LaTeX, shared by every kind of study."""
