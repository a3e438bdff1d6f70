% Semigraphoids: sound for every probability distribution.
#include "axioms.lp".

axiom(semigraphoid).
