"""The distributions that make four variables decidable.

Permuted, and multiplied as independent parts, the 13 tables give the 18,478 structures of discrete
distributions (Matúš and Studený 1995; Matúš 1999). Permuted, the 53 matrices give the 629
structures of regular Gaussians (Lněnička and Matúš 2007).
"""

from fractions import Fraction

from ciaxioms.semantics.distributions.covariances import Matrix
from ciaxioms.semantics.distributions.joint_tables import Table

#: The four values of each row. A row that stands twice has the weight 2.
_TABLES = """
0000 0011
0000 0111
0000 1111
0000 0011 0101 0110
0000 0011 0101 1010
0000 0011 1101 1110
0000 0011 0101 0110 1001 1010 1100 1111
0000 0112 0221 1011 1120 1202 2022 2101 2210
0000 0111 1012 1103
0000 0011 0102 0113 1003 1012 1101 1110
0101 0111 1000 1000 1011 1101
0101 0101 0111 1000 1001 1010 1010 1101 1111
0110 1000 1001 1010 1010 1100 1110
"""
#: The upper triangle of each matrix, row by row.
_COVARIANCES = """
8 1 1 2 6 1 -1 4 1 8;  3 0 2 -2 8 2 1 4 1 6;  8 1 1 1 6 1 1 1 -2 8
6 -1 2 1 8 -2 -2 4 -1 2;  3 -2 1 -2 8 -2 2 4 1 4;  6 0 -1 1 6 1 1 4 -1 4
2 1 0 1 8 3 3 4 2 3;  2 -1 0 1 3 1 -1 6 2 2;  3 0 0 -1 6 -2 2 8 2 6
6 1 1 -2 8 1 1 1 -1 2;  8 1 1 -1 4 3 2 3 1 4;  4 1 -2 1 8 -1 1 8 -2 1
8 -1 -1 0 6 3 3 3 1 2;  1 0 0 0 2 1 1 6 1 4;  6 1 1 3 1 0 1 2 1 3
6 2 2 0 6 0 -2 2 1 6;  3 -1 1 0 6 0 1 1 1 2;  8 1 1 1 1 0 1 6 -2 8
8 2 -1 1 4 0 2 2 1 2;  4 -2 1 1 2 0 -1 6 3 3;  3 2 1 -1 4 0 -2 2 -2 8
6 1 2 -1 3 0 -2 6 -1 3;  4 1 -1 2 3 0 3 1 -1 6;  6 2 -2 0 3 0 1 3 1 6
2 1 2 1 3 1 1 8 2 1;  4 -2 -2 1 4 1 -2 3 1 4;  3 3 1 1 6 1 2 1 1 3
2 2 -2 1 3 -2 2 6 1 3;  1 1 1 0 6 1 -1 6 1 1;  8 0 0 2 4 0 3 6 1 6
2 1 0 -1 4 0 -1 3 1 1;  8 1 0 1 4 0 1 4 -2 2;  4 0 3 0 2 0 -1 8 -1 1
2 1 0 1 1 0 1 3 -1 8;  3 0 0 0 1 0 -2 4 -2 6;  2 1 0 1 1 1 1 8 2 2
2 -2 0 -1 3 1 2 3 2 4;  4 -1 -2 0 4 0 -1 8 1 2;  4 1 -2 -2 3 -1 -1 4 2 2
4 3 -1 -2 3 -1 -2 4 3 6;  3 0 0 0 6 -1 -1 4 1 1;  3 -1 1 3 2 1 -1 2 2 6
4 2 1 2 6 3 2 3 2 2;  3 -2 0 0 4 0 0 2 2 4;  1 0 0 0 1 0 0 6 -1 6
8 0 0 0 8 0 0 4 0 8;  1 2 -1 1 8 -2 3 3 -2 2;  2 -2 2 0 4 -1 -2 4 -2 4
2 -2 1 2 8 0 -2 2 3 6;  4 -2 1 2 2 -1 -1 1 1 2;  4 1 1 2 2 1 1 4 3 8
3 2 0 1 3 1 2 3 2 3;  4 -2 -2 -2 4 1 2 4 3 6
"""


def tables() -> list[Table]:
    rows = (line.split() for line in _TABLES.strip().splitlines())
    return [{tuple(map(int, row)): each.count(row) for row in each} for each in rows]


def covariances() -> list[Matrix]:
    places = [(row, column) for row in range(4) for column in range(row, 4)]
    matrices = []
    for triangle in _COVARIANCES.strip().replace("\n", ";").split(";"):
        entries = dict(zip(places, map(Fraction, triangle.split()), strict=True))
        matrices.append([[entries[min(u, v), max(u, v)] for v in range(4)] for u in range(4)])
    return matrices
