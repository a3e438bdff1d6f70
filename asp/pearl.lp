% Pearl's axioms. Their models are exactly the undirected graphs.
#include "axioms.lp".

axiom(strong_union).
axiom(intersection).
axiom(transitivity).
