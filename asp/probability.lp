% Rules that are sound for discrete distributions. On four variables they are complete.
#include "structural.lp".

axiom("I:1"; "I:2"; "I:3"; "I:4"; "I:5"; "I:6"; "I:7"; "I:8"; "I:9"; "I:10").
axiom("I:11"; "I:12"; "I:13"; "I:14"; "I:15"; "I:16"; "I:17"; "I:18"; "I:19").
