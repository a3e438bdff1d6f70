"""Classes of models, such as the undirected graphs, each a `model_class.ModelClass`.

A statement follows from some facts when it holds in every model of them. `registry` gives the
class that ``--axioms`` names.
"""
