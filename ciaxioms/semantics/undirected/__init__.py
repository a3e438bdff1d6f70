"""Undirected graphs, which are exactly the models of Pearl's axioms.

A graph is a list with the bit mask of each variable's neighbours. `fitting` tries, in order: the
last graph that fitted, polynomial rules (`bounds`), `local_search` or `annealing`, and
`exact_search`. `fact_table` checks a graph against all the facts at once.
"""
