% The words that axioms are written in.
%
%   ind(I,J,K)        I and J are independent given the set K.
%   dep(I,J,K)        They are not.
%   apart(I,J,L,K)    I, J and L are different variables, and the set K holds none of them.
%
% A variable is a power of two and a set is a sum of variables, so K+L is K with L added.

#const n = 4.

var(2**(0..n-1)).
set(0..2**n-1).

apart(I,J,K)     :- var(I), var(J), set(K), I != J, (I+J)&K = 0.
apart(I,J,L,K)   :- apart(I,J,K),   var(L), L&(I+J+K) = 0.
apart(I,J,L,M,K) :- apart(I,J,L,K), var(M), M&(I+J+L+K) = 0.

% Symmetry belongs to the notation: the two orders are one statement.
ind(J,I,K) :- ind(I,J,K).
dep(I,J,K) :- apart(I,J,K), not ind(I,J,K).
