"""Numbers and coordinates to and from text, and text from bytes."""
