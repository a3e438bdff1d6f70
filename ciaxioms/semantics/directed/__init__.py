"""Directed acyclic graphs, in which independence is d-separation.

A graph is a list with the bit mask of each variable's parents.
"""

MOST_VARIABLES = 50
