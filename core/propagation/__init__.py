"""The propagation models."""
