"""A whole application: what Anlage 1 wants it to state."""
