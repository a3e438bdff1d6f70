% Graphoids: sound for every strictly positive distribution.
#include "axioms.lp".

axiom(semigraphoid).
axiom(intersection).
