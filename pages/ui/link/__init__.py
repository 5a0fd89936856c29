"""Punkt-zu-Punkt: `inputs` in the sidebar, what the results say (`view`, `charts`), and their layout (`page`)."""
