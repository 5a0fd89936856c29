"""The three pages; `ui` holds what they share."""
