"""The statistical tests. Each is an oracle that answers from a table."""
