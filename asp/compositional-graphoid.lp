% Compositional graphoids: sound for separation in directed and undirected graphs.
#include "axioms.lp".

axiom(semigraphoid).
axiom(intersection).
axiom(composition).
