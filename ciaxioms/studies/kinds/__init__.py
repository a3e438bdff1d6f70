"""One module for each kind of study: its grid of cells, and what a run measures."""
