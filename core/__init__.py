"""Funkplaner's computations, free of any user interface. docs/commands.md names the public part."""

__version__ = "1.2.0"
