% Rules on four variables that the semigraphoid axioms cannot derive, still switched off.
%
% They are due to Matúš and Studený (1995) and Matúš (1999). The names follow Studený, "Conditional
% independence structures over four discrete random variables revisited", IEEE Transactions on
% Information Theory 67 (2021). Their count of models was checked, but not their numbering.
%
% Each holds given any set K: apply it to the distribution given each value of K in turn.
% Conclusions that follow by renaming the variables, or by Contraction, are left out.

% Five equivalences, true of every structural model. Each converse is a renaming of its rule.
ind(X,Y,K+U) :- axiom("E:1"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(X,U,K+Y).
ind(X,Y,K+U) :- axiom("E:2"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,U,K+Y), ind(Y,Z,K+U), ind(Z,U,K+X).
ind(X,Y,K) :- axiom("E:3"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z+U), ind(X,Z,K), ind(Y,U,K), ind(Z,U,K+X+Y).
ind(X,Z,K+Y+U) :- axiom("E:3"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z+U), ind(X,Z,K), ind(Y,U,K), ind(Z,U,K+X+Y).
ind(X,Y,K+Z) :- axiom("E:4"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+Z+U), ind(Z,U,K+X), ind(Z,U,K+Y).
ind(Z,U,K) :- axiom("E:4"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+Z+U), ind(Z,U,K+X), ind(Z,U,K+Y).
ind(Z,U,K+X+Y) :- axiom("E:4"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+Z+U), ind(Z,U,K+X), ind(Z,U,K+Y).
ind(X,Y,K+U) :- axiom("E:5"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z+U), ind(X,U,K+Y), ind(Y,Z,K), ind(Z,U,K+X).
ind(X,U,K+Y+Z) :- axiom("E:5"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z+U), ind(X,U,K+Y), ind(Y,Z,K), ind(Z,U,K+X).
ind(Y,Z,K+X) :- axiom("E:5"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z+U), ind(X,U,K+Y), ind(Y,Z,K), ind(Z,U,K+X).
ind(Z,U,K) :- axiom("E:5"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z+U), ind(X,U,K+Y), ind(Y,Z,K), ind(Z,U,K+X).

% Nineteen implications, true of every discrete distribution.
ind(Z,U,K) :- axiom("I:1"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+Z), ind(Z,U,K+X), ind(Z,U,K+Y).
ind(X,Z,K) :- axiom("I:2"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Z,K+U), ind(Z,U,K+X), ind(Z,U,K+Y).
ind(X,Z,K) :- axiom("I:3"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+U), ind(X,Z,K+U), ind(Z,U,K+Y).
ind(X,Z,K) :- axiom("I:4"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Z,K+U), ind(X,U,K+Z), ind(Z,U,K+Y).
ind(X,Z,K) :- axiom("I:5"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Z,K+U), ind(Y,U,K+Z), ind(Z,U,K+Y).
ind(X,Z,K) :- axiom("I:6"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Z,K+U), ind(Y,Z,K+U), ind(Z,U,K+Y).
ind(X,Z,K+Y) :- axiom("I:7"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+Z), ind(X,Z,K+U), ind(Z,U,K+Y).
ind(X,Z,K+Y) :- axiom("I:8"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(Y,U,K+Z), ind(Z,U,K+Y).
ind(X,Z,K+Y) :- axiom("I:9"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Y,K+U), ind(X,Z,K+U), ind(Z,U,K+Y).
ind(X,Z,K+Y) :- axiom("I:10"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(X,U,K+Z), ind(Z,U,K+Y).
ind(X,Z,K+Y) :- axiom("I:11"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(Z,U,K+X), ind(Z,U,K+Y).
ind(X,Z,K+Y) :- axiom("I:12"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(Y,Z,K+U), ind(Z,U,K+Y).
ind(X,Y,K+Z+U) :- axiom("I:13"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+Z), ind(X,Y,K+U), ind(Z,U,K+X+Y).
ind(X,Z,K+Y+U) :- axiom("I:14"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Y,K+U), ind(X,Z,K+U), ind(Z,U,K+X+Y).
ind(X,Z,K+Y+U) :- axiom("I:15"), apart(X,Y,Z,U,K),
    ind(X,Y,K), ind(X,Y,K+Z), ind(X,Z,K+U), ind(Z,U,K+X+Y).
ind(X,Z,K+Y+U) :- axiom("I:16"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(Y,U,K+Z), ind(Z,U,K+X+Y).
ind(X,Z,K+Y+U) :- axiom("I:17"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(X,U,K+Z), ind(Z,U,K+X+Y).
ind(X,Z,K+Y+U) :- axiom("I:18"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(Z,U,K+X), ind(Z,U,K+X+Y).
ind(Y,Z,K+X+U) :- axiom("I:19"), apart(X,Y,Z,U,K),
    ind(X,Y,K+Z), ind(X,Z,K+U), ind(Y,Z,K+U), ind(Z,U,K+X+Y).
