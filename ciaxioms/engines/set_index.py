"""Find the subsets or supersets of a target among many sets, without trying them all.

A set that fails is filed under one variable that makes it fail, and is not tried again while
that variable still does: the watched literals of a SAT solver. A learner's targets change
little from one query to the next, so most sets stay where they are.
"""

#: A variable's partner in a stored fact, and the fact's conditioning set.
Entry = tuple[int, int]


class SetIndex:
    """The conditioning sets that one variable has, each with its partner.

    >>> index = SetIndex(supersets=False)
    >>> index.add(7, 0b011), index.add(8, 0b110)
    (None, None)
    >>> index.matching(0b1011)
    [(7, 3)]
    """

    def __init__(self, supersets: bool) -> None:
        self._supersets = supersets
        self._unfiled: list[Entry] = []
        self._filed: dict[int, list[Entry]] = {}
        self._watched = 0

    def add(self, partner: int, mask: int) -> None:
        self._unfiled.append((partner, mask))

    def matching(self, target: int) -> list[Entry]:
        """The entries that match, ordered by partner."""
        supersets, filed, candidates = self._supersets, self._filed, self._unfiled
        released = self._watched & (~target if supersets else target)
        watched = self._watched ^ released
        while released:
            variable = released.bit_length() - 1
            released ^= 1 << variable
            candidates += filed.pop(variable)
        matches = []
        for entry in candidates:
            misfits = (target if supersets else entry[1]) ^ (entry[1] & target)
            if not misfits:
                matches.append(entry)
                continue
            # Learners add variables from the lowest and drop them from the highest, so a low
            # member of the target stays longest, and so does a high outsider.
            variable = (misfits & -misfits if supersets else misfits).bit_length() - 1
            if variable in filed:
                filed[variable].append(entry)
            else:
                filed[variable] = [entry]
                watched |= 1 << variable
        matches.sort()
        self._unfiled, self._watched = matches, watched
        return matches[:]
