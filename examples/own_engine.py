"""Measure your own engine against complete inference. This one only remembers results."""

import ciaxioms as ci


class Memory:
    def __init__(self, names):
        self.known = {}

    def tell(self, triplet, independent):
        self.known[triplet.ordered()] = ci.Inference(independent, "remembered")

    def ask(self, triplet):
        return self.known.get(triplet.ordered())


study = ci.run_study(sizes=[10], algorithms=["gsimn-complete", Memory], baseline="gsimn-complete")
print(study.summary[["degree", "algorithm", "tests", "ratio"]].round(2))
