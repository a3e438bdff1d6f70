"""Look for a test that gsimn-plus runs although its result follows from the earlier ones.

There is no graph here to begin with. The solver plays the oracle: whenever both answers still fit
some connected graph, it tosses a biased coin. That reaches runs which random graphs seldom give.
Each run starts from its own random orders, which are then rearranged as in the paper.

    python examples/search_for_a_miss.py RUNS SIZE [SIZE ...]
"""

import random
import sys

import ciaxioms as ci


class Adversary:
    def __init__(self, size, generator):
        self.variables = list(range(size))
        self._generator, self._chances = generator, [generator.random() for _ in range(size)]
        self._solver = ci.new_engine("gsimn-complete", size)
        for variable in range(1, size):
            self._solver.tell(ci.Triplet.of(0, variable), False)

    def test(self, triplet):
        if forced := self._solver.ask(triplet):
            return forced.independent
        independent = self._generator.random() < self._chances[triplet.x] ** 2
        self._solver.tell(triplet, independent)
        return independent


def misses(size, seed):
    """The statements that gsimn-plus tests in one run, and complete inference does not."""
    options = {"ordering": "random+moves" if seed % 4 else "paper", "seed": seed}
    plus = ci.learn(Adversary(size, random.Random(seed)), "gsimn-plus", **options)
    complete = ci.learn(plus.graph, "gsimn-complete", **options)
    both = zip(plus.trace, complete.trace, strict=True)
    return [ours.statement for ours, best in both if (ours.source, best.source) == _MISSED]


_MISSED = "tested", "inferred"

if __name__ == "__main__":
    runs, *sizes = map(int, sys.argv[1:] or (20, 7))
    for size in sizes:
        found = {seed: missed for seed in range(runs) if (missed := misses(size, seed))}
        print(f"n = {size}: {len(found)} of {runs:,} runs have a miss", *found.items(), flush=True)
