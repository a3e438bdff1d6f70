% Rules that structural imsets imply. On four variables they are complete.
#include "semigraphoid.lp".
#include "studeny.lp".

axiom("E:1"; "E:2"; "E:3"; "E:4"; "E:5").
