"""Each source's mathematics on numbers and arrays. Nothing here knows terrain, records or German."""
