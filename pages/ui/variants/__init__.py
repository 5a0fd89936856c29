"""Two variants side by side: A is the one that was kept, B the one in the form."""
