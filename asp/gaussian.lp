% Rules that are sound for regular Gaussians. On four variables they are complete.
#include "gaussoid.lp".
#include "studeny.lp".

axiom("E:1"; "E:2"; "E:3"; "E:4"; "E:5").
