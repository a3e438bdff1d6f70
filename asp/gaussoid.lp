% Gaussoids: sound for every regular Gaussian distribution.
#include "axioms.lp".

axiom(semigraphoid).
axiom(intersection).
axiom(composition).
axiom(weak_transitivity).
