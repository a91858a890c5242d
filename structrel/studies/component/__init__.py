"""Component studies: a limit state over a grid of cases, by several methods."""
