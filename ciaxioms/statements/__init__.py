"""Statements of independence: by name for people, and by number for engines."""

from ciaxioms.statements.elementary import Fact, Triplet, all_triplets, mask_of, members
from ciaxioms.statements.named import Statement, quote
from ciaxioms.statements.sets import SetFact

__all__ = ["Fact", "SetFact", "Statement", "Triplet", "all_triplets", "mask_of", "members", "quote"]
