"""Punkt-zu-Punkt: `inputs`, what the results say (`answer`, `report`, `charts`, `scene`), and their layout (`page`)."""
