% The paper's Equation 1 as printed, on sets. No engine uses it: it is here to show that the
% elementary clauses of pearl.lp have the same models.
%
%   clingo equation1.lp -c n=4 0

#const n = 4.
var(2**(0..n-1)).
set(0..2**n-1).

triple(X,Y,Z)    :- set(X), set(Y), set(Z), X != 0, Y != 0, X&Y = 0, (X+Y)&Z = 0.
fourth(X,Y,Z,W)  :- triple(X,Y,Z), set(W), W != 0, (X+Y+Z)&W = 0.

{ ind(X,Y,Z) } :- triple(X,Y,Z).

ind(Y,X,Z)             :- ind(X,Y,Z).                                      % Symmetry
ind(X,Y,Z)             :- ind(X,Y+W,Z),               fourth(X,Y,Z,W).     % Decomposition,
ind(X,Y+W,Z)           :- ind(X,Y,Z),   ind(X,W,Z),   fourth(X,Y,Z,W).     %   an equivalence
ind(X,Y+W,Z)           :- ind(X,Y,Z+W), ind(X,W,Z+Y), fourth(X,Y,Z,W).     % Intersection
ind(X,Y,Z+W)           :- ind(X,Y,Z),                 fourth(X,Y,Z,W).     % Strong Union
ind(X,G,Z); ind(G,Y,Z) :- ind(X,Y,Z),         var(G), fourth(X,Y,Z,G).     % Transitivity

#show.
#show ind(I,J,K) : ind(I,J,K), var(I), var(J), I < J.
