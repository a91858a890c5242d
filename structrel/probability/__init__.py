"""Random variables, fitting, and the reliability of components and systems."""
