% Forward chaining, one round at a time. The axioms are not here: their variants are derived
% from the axiom file and added to the parts "derive" and "explain".
%
% A statement is stored as (S,P,K). S is ind or dep, K is the set, and P = I+J is the pair,
% which makes Symmetry free. "T = t" lets all rounds share one index, keyed on T.

#program base.
var(2**(0..n-1)).
pair(I+J,I,J) :- var(I), var(J), I < J.
inside(L,K)   :- var(L), K = 0..2**n-1, L&K != 0.
outside(L,K)  :- var(L), K = 0..2**n-1, L&K  = 0.
opposite(ind,dep; dep,ind).
#show.

#program tell(t,s,p,k).
found(t,s,p,k).

% What round t found becomes known, and is all that the next derivation starts from.
#program commit(t).
known(S,P,K)    :- T = t, found(T,S,P,K).
new(T,S,I,J,K)  :- T = t, found(T,S,P,K), pair(P,I,J).
busy(t)         :- T = t, found(T,_,_,_).
clash(T,P,K)    :- T = t, found(T,S,P,K), opposite(S,O), not not known(O,P,K).
noted(@note(P,K)) :- T = t, clash(T,P,K).

% The parts below hand atoms to the caller. @note fires as soon as its arguments are bound,
% so each rule that calls it has a single atom in its body.
#program explain(s,i,j,z).
noted(@note(Rule,Premises)) :- (S,I,J,Z) = (s,i,j,z), reason(S,I,J,Z,Rule,Premises).

#program recall(first,last).
noted(@note(S,P,K)) :- T = first..last, found(T,S,P,K).
