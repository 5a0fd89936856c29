"""Punkt-zu-Punkt: `inputs`, what the results say (`answer`, `view`, `charts`, `scene`), and their layout (`page`)."""
