"""Read a graph as it was saved, and say what was decided about it.

`reading` tells the format. Each reader adds variables and edges to a `sketch`, which checks them.
"""
