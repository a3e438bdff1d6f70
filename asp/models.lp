% Every way to answer all the statements that obeys a system. This prints 64 models:
%
%   clingo models.lp pearl.lp -c n=4 0
#include "vocabulary.lp".

{ ind(I,J,K) } :- apart(I,J,K), I < J.

#show.
#show ind(I,J,K) : ind(I,J,K), I < J.
