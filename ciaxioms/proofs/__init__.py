"""Proofs as plain data, their display, and a checker that shares no code with the engines."""
