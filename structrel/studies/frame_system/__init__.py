"""Elastoplastic plane frames: seismic forces, collapse mechanisms and system reliability."""
