"""Punkt-zu-Punkt."""
