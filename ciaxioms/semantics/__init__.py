"""Classes of models, such as the undirected graphs, each behind the one `protocol`.

A statement follows from some facts when it holds in every model of them. `registry` gives the
class that ``--axioms`` names.
"""
