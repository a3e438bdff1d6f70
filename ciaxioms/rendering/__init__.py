"""Graphs, tables and figures as files."""
