% The named axioms. A system includes this file and switches some on with axiom(name).
% A semicolon in a head means "or". See vocabulary.lp for ind and apart.

% Pearl's axioms for undirected graphs.
ind(I,J,K+L)           :- axiom(strong_union), ind(I,J,K),                 apart(I,J,L,K).
ind(I,J,K)             :- axiom(intersection), ind(I,J,K+L), ind(I,L,K+J), apart(I,J,L,K).
ind(I,L,K); ind(L,J,K) :- axiom(transitivity), ind(I,J,K),                 apart(I,J,L,K).

% True in every distribution: Contraction, then Decomposition or Weak Union.
ind(I,L,K)   :- axiom(semigraphoid), ind(I,J,K), ind(I,L,K+J), apart(I,J,L,K).
ind(I,J,K+L) :- axiom(semigraphoid), ind(I,J,K), ind(I,L,K+J), apart(I,J,L,K).

% True in every regular Gaussian distribution.
ind(I,J,K+L)           :- axiom(composition),       ind(I,J,K), ind(I,L,K),   apart(I,J,L,K).
ind(I,L,K); ind(L,J,K) :- axiom(weak_transitivity), ind(I,J,K), ind(I,J,K+L), apart(I,J,L,K).
