"""Wirksame Höhe, in the same parts as `link`."""
