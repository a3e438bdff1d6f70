"""Check a graph that a user brings: against another graph, some facts, or a table."""
