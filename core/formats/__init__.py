"""Text and file spellings of numbers, coordinates, tables and scenarios."""
