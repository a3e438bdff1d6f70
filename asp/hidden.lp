% Add this to dags.lp to allow variables that are not named. Two variables may have a hidden
% common cause, or a common effect on which the data were selected.

{ cause(U,V); effect(U,V) } :- variable(U), variable(V), U < V.
#show cause/2.
#show effect/2.

from_parent(Q,W) :- question(Q), rises(Q,V), cause(U,X), (V,W) = ((U,X); (X,U)).
from_child(Q,W)  :- question(Q), falls(Q,V), effect(U,X), V = (U;X), W = (U;X).
