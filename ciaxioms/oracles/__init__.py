"""Oracles answer a query from a graph or a table."""
