"""Engines derive statements from statements."""
