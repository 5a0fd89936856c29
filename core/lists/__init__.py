"""Tables of cases, run the same way from the command line and from a page."""
