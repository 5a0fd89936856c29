"""Inputs, charts, maps and reports. Nothing here computes a result; that is `core`."""
