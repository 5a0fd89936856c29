"""For each page: what its results say (`*_view`) and how the page lays that out (`*_page`)."""
