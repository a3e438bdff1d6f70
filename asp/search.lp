% Search among the models of any axiom system. Each axiom becomes a constraint, derived from the
% axiom file and added to this program. holds(P,K): the pair P = I+J is independent given K.

var(2**(0..n-1)).
outside(L,K) :- var(L), K = 0..2**n-1, L&K = 0.

{ holds(I+J,K) } :- outside(I,K), outside(J,K), I < J.

#show.
