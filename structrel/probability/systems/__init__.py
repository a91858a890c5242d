"""The reliability of systems of components."""
