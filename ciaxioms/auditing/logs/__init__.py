"""Read the record of an algorithm's tests. ``log_sources`` chooses among the formats."""
