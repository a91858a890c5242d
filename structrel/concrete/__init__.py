"""Reinforced concrete: materials, sections, code design and quantities."""
