"""Check the arguments that are too long to be one rule. Nothing here searches or calls a solver.

A certificate is some lines of text. Each checker takes them with the statements that they are
said to refute, and raises `Rejected` at the first line that it cannot confirm.
"""
