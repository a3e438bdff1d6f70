"""What knows nothing of independence: errors, files, escaping, numbers and time limits."""
