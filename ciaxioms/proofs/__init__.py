"""Proofs as plain data, and a checker that shares no code with the engines."""
