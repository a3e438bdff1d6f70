% The directed acyclic graphs in which some facts hold by d-separation. Each fact is a question Q:
%
%   independent(Q) or dependent(Q)     its answer
%   left(Q,V), right(Q,V), given(Q,V)  its three sets
%
% With no facts this prints the 25 graphs on three variables; examples/collider.lp has some.
%
%   clingo dags.lp -c n=3 0

#const n = 3.
variable(0..n-1).
#defined independent/1. #defined dependent/1. #defined left/2. #defined right/2. #defined given/2.

% Choose arrows, with no cycle.
{ arrow(U,V) } :- variable(U), variable(V), U != V.
#edge (U,V) : arrow(U,V).
#show arrow/2.

% Shachter's Bayes ball starts on the left, and travels up or down the arrows.
question(Q) :- left(Q,_).
from_child(Q,V)  :- question(Q), left(Q,V).
from_child(Q,U)  :- question(Q), rises(Q,V), arrow(U,V).
from_parent(Q,W) :- question(Q), falls(Q,V), arrow(V,W).

% A variable that is not given lets it pass, except from one parent to another.
rises(Q,V) :- question(Q), from_child(Q,V),  not given(Q,V).
falls(Q,V) :- question(Q), from_child(Q,V),  not given(Q,V).
falls(Q,V) :- question(Q), from_parent(Q,V), not given(Q,V).

% A given variable does the opposite: it only sends a ball from a parent back up.
rises(Q,V) :- question(Q), from_parent(Q,V), given(Q,V).

% The two sides are dependent just when the ball gets to the right.
:- independent(Q), right(Q,V), falls(Q,V).
:- dependent(Q), not falls(Q,V) : right(Q,V).
