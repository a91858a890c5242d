"""The parts of a seismic study.yaml, one module for each, so that a stage depends on its own."""
