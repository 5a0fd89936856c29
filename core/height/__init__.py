"""Wirksame Höhe."""
