"""Proofs, graphs and traces as text and pictures."""
