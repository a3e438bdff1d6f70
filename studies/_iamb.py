"""IAMB (Tsamardinos, Aliferis and Statnikov, 2003), as an example of a driver.

``oracle(x, y, given)`` is True if x and y are independent. ``oracle.p_value`` takes the same.
"""

from typing import Any


def iamb(oracle: Any, variables: list[Any]) -> dict[Any, list[Any]]:
    """The Markov blanket of each variable."""
    return {target: blanket_of(target, oracle, variables) for target in variables}


def blanket_of(target: Any, oracle: Any, variables: list[Any]) -> list[Any]:
    blanket: list[Any] = []
    while others := [each for each in variables if each != target and each not in blanket]:
        strongest = min(others, key=lambda each: oracle.p_value(target, each, blanket))
        if oracle(target, strongest, blanket):
            break
        blanket.append(strongest)
    for member in blanket[:]:
        if oracle(target, member, [each for each in blanket if each != member]):
            blanket.remove(member)
    return blanket
