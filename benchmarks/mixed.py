"""How often the test for mixed columns rejects a true statement, and a false one."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import expit

import ciaxioms as ci

HEADER = ("The causes", "Rejected if true", "Rejected if false")
ROWS, TRIALS, STRENGTH = 5_000, 200, 0.05


def settings(generator, rows=ROWS):
    """For each: what the causes u, v and the group add to both sides, and those causes."""
    u, v, w = generator.normal(size=(3, rows))
    skewed, flat = generator.lognormal(size=rows), generator.uniform(-3, 3, rows)
    group = generator.integers(4, size=rows)
    labels = pd.Categorical(group)
    return {
        "Linear": (u + v + group, [u, v, labels]),
        "Skewed": (skewed + v + group, [skewed, v, labels]),
        "Skewed, by their logarithm": (2 * np.log(skewed) + group, [skewed, labels]),
        "Saturating": (2 * np.tanh(3 * u) + group, [u, labels]),
        "Quadratic": (u**2 + v**2, [u, v, labels]),
        "Periodic": (2 * np.sin(3 * flat) + np.sin(2 * u), [flat, u, labels]),
        "Multiplied": (u * v + group, [u, v, labels]),
        "Multiplied and skewed": (skewed * v, [skewed, v, labels]),
        "A slope for each group": ((group - 1.5) * u + v, [u, v, labels]),
        "A curve for each group": (np.where(group % 2, u**2, np.sin(2 * u)), [u, labels]),
        "A sharp threshold": (3.0 * (u > 0.3), [u, labels]),
        "Three multiplied": (u * v * w, [u, v, w, labels]),
        "Saturating in their sum": (2 * np.tanh(2 * (u + v + w)), [u, v, w, labels]),
    }


def rejections(seed, strength, rows=ROWS):
    """Half the trials have two measurements, and half a measurement and a coin."""
    generator, found = np.random.default_rng([seed, 1]), {}
    for name, (effect, causes) in settings(generator, rows).items():
        first, second = generator.normal(size=(2, rows))
        y = effect + second + strength * first
        if seed % 2:
            chance = expit(effect - np.median(effect) + 2 * strength * first)
            y = pd.Categorical(generator.random(rows) < chance)
        table = pd.DataFrame(dict(enumerate([effect + first, y, *causes])))
        statement = ci.Statement("0", "1", map(str, table.columns[2:]))
        found[name] = not ci.independence_test(table, statement, "mixed").independent
    return found


def rows() -> Iterator[tuple[str, ...]]:
    true, false = (
        pd.DataFrame([rejections(seed, strength) for seed in range(TRIALS)]).mean()
        for strength in (0, STRENGTH)
    )
    yield from ((name, f"{true[name]:.1%}", f"{false[name]:.0%}") for name in true.index)
