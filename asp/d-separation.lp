% Rules that are sound for d-separation. They are not complete: dags.lp decides.
% Every directed acyclic graph has a Gaussian with exactly its independences.
#include "gaussian.lp".

% Pearl, "Probabilistic Reasoning in Intelligent Systems" (1988). It fails given a further set K.
axiom(chordality).
ind(I,J,L); ind(I,J,M) :- axiom(chordality), ind(I,J,L+M), ind(L,M,I+J), apart(I,J,L,M,K).
