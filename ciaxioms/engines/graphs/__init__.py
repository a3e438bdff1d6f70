"""Complete inference for Pearl's axioms, as a search among undirected graphs.

A graph is a list with the bit mask of each variable's neighbours. `search` tries, in order:
the last graph that fitted, polynomial rules (`bounds`), local changes (`repair`), and clingo
(`exact`). `table` checks a graph against all the facts at once.
"""
