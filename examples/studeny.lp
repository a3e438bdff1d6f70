% The semigraphoid axioms, and one more rule that holds in every distribution.
#include "semigraphoid.lp".

axiom(studeny).
ind(C,D,K+A+B) :- axiom(studeny),
                  ind(A,B,K+C+D), ind(C,D,K+A), ind(C,D,K+B), ind(A,B,K),
                  apart(A,B,C,D,K).
