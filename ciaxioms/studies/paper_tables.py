"""The figures that the paper reports in its Table 1, to set ours beside."""

from typing import NamedTuple

SOURCE = "the UCI Machine Learning Repository (archive.ics.uci.edu)"


class Reported(NamedTuple):
    """Costs and accuracies are of GSMN* without propagation, GSMN* and GSIMN, in that order."""

    title: str
    variables: int
    rows: int
    weighted_tests: tuple[int, int, int]
    accuracy: tuple[float, float, float]


TABLE_1 = {
    "echocardiogram": Reported("Echocardiogram", 14, 61, (1311, 1050, 604), (0.244, 0.244, 0.244)),
    "ecoli": Reported("Ecoli", 9, 336, (425, 309, 187), (0.353, 0.394, 0.411)),
    "lenses": Reported("Lenses", 5, 24, (60, 40, 20), (0.966, 0.966, 0.966)),
    "hayes-roth": Reported("Hayes-Roth", 6, 132, (102, 72, 30), (0.852, 0.852, 0.852)),
    "hepatitis": Reported("Hepatitis", 20, 80, (1412, 980, 392), (0.873, 0.912, 0.968)),
    "cmc": Reported(
        "Contraceptive Method Choice", 10, 1473, (434, 292, 154), (0.746, 0.767, 0.794)
    ),
    "balance-scale": Reported("Balance Scale", 5, 625, (82, 47, 29), (0.498, 0.797, 0.698)),
    "balloons": Reported("Balloons", 5, 20, (60, 40, 20), (0.932, 0.932, 0.932)),
    "flag": Reported("Flags", 29, 194, (5335, 2787, 994), (0.300, 0.674, 0.929)),
    "tic-tac-toe": Reported("Tic-Tac-Toe Endgame", 10, 958, (435, 291, 119), (0.657, 0.657, 0.704)),
    "bridges": Reported("Pittsburgh Bridges", 12, 70, (520, 455, 141), (0.814, 0.635, 0.916)),
    "car": Reported("Car Evaluation", 7, 1728, (194, 140, 67), (0.622, 0.677, 0.761)),
    "monks-1": Reported("MONK's Problems", 7, 556, (135, 93, 42), (0.936, 0.936, 0.936)),
    "haberman": Reported("Haberman's Survival", 5, 306, (98, 76, 42), (0.308, 0.308, 0.308)),
    "nursery": Reported("Nursery", 9, 12960, (411, 270, 123), (0.444, 0.793, 0.755)),
    "crx": Reported("Credit Approval", 16, 653, (1719, 999, 305), (0.279, 0.556, 0.892)),
    "imports-85": Reported("Automobile", 25, 193, (4519, 3064, 1102), (0.329, 0.460, 0.847)),
    "dermatology": Reported("Dermatology", 35, 358, (9902, 6687, 2635), (0.348, 0.541, 0.808)),
    "adult": Reported("Adult", 10, 32561, (870, 652, 418), (0.526, 0.537, 0.551)),
}
