"""Plane frames: elastic, modal, nonlinear static and nonlinear dynamic analysis."""
