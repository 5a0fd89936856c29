"""The command line, and tables of cases, which a page runs the same way."""
