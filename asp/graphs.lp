% Search for an undirected graph that fits some facts. By Pearl and Paz's theorem, these graphs
% are exactly the models of pearl.lp. The program has n² rules for each fact.
%
%   possible(U,V), certain(U,V)   what is known about the edges, with U < V
%   liked(U,V)                    an edge of the graph to stay close to
%   from(F,V), to(F,V)            the two sides of fact F
%   through(F,V)                  V is not in its conditioning set

#program base.
{ edge(U,V) } :- possible(U,V).
edge(U,V) :- certain(U,V).
link(U,V) :- edge(U,V).
link(V,U) :- edge(U,V).

#heuristic edge(U,V) : liked(U,V).                    [1, sign]
#heuristic edge(U,V) : possible(U,V), not liked(U,V). [-1, sign]
#show edge/2.

% The caller adds a fact only once the candidate graphs keep breaking it.
#program paths(f).
reach(f,V) :- from(f,V).
reach(f,V) :- reach(f,U), not to(f,U), link(U,V), through(f,V).
joined(f)  :- reach(f,V), to(f,V).

#program independent(f).
:- joined(f).

#program dependent(f).
:- not joined(f).
