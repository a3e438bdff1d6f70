"""For lectures and students: a page that steps through a run, and problem sheets."""
