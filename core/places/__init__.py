"""Named places, and finding a site by its name."""
