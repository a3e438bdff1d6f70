"""Graphs and tables: read them, or draw them at random."""
