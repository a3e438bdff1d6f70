import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import ciaxioms as ci
from ciaxioms.tables.statistics.mixed import MixedOracle
from ciaxioms.tables.statistics.pooled import pooled_log_p
from tests.helpers import FAULTS

ROWS, TRIALS = 300, 400


def null_tables(g):
    """In each, the first two columns are independent given the rest."""

    def noise():
        return g.normal(size=ROWS)

    def coin(log_odds):
        return pd.Categorical(g.random(ROWS) < special.expit(log_odds))

    z, a, b = noise(), g.integers(3, size=ROWS), g.integers(2, size=ROWS)
    kind, other, skewed = pd.Categorical(a), pd.Categorical(b), g.exponential(size=ROWS)
    return {
        "nothing given": (np.exp(2 * noise()), kind),
        "a category given": (2 * a + noise(), noise() - a, kind),
        "spread by category": ((1 + a) * noise(), (1 + a) * noise(), kind),
        "two categories combine": (2.0 * (a % 2 ^ b) + noise(), (a % 2 ^ b) + noise(), kind, other),
        "two coins": (coin(3 * z), coin(3 * z), z),
        "a coin and a measurement": (coin(2 * z), z + noise(), z, kind),
        "skewed scales": (np.exp(z + noise()), coin(2 * z), np.exp(z)),
        "skewed noise": (skewed + g.exponential(size=ROWS), coin(skewed - 1), skewed),
    }


def test_the_mixed_test_holds_its_level():
    generator, rejected = np.random.default_rng(0), {}
    for _ in range(TRIALS):
        for name, columns in null_tables(generator).items():
            oracle = MixedOracle(pd.DataFrame(dict(enumerate(columns))), 0.05)
            found = oracle.test(ci.Triplet.of(0, 1, range(2, len(columns))))
            rejected[name] = rejected.get(name, 0) + (not found.independent)
    low, high = stats.binom.interval(0.999, TRIALS, 0.05)
    assert all(low <= count <= high for count in rejected.values()), rejected


def test_with_well_behaved_columns_it_is_the_analysis_of_variance():
    generator = np.random.default_rng(1)
    group = generator.integers(3, size=2000)
    values = 0.1 * group + generator.normal(size=2000)
    found = ci.independence_test({"g": group, "v": values}, "g _||_ v")
    expected = stats.f_oneway(*(values[group == each] for each in range(3))).pvalue
    assert (found.test, found.df, found.log_p) == (
        "mixed",
        2,
        pytest.approx(np.log(expected), rel=0.05),
    )


def test_the_pooled_test_is_mantel_and_haenszels():
    from statsmodels.stats.contingency_tables import StratifiedTable

    generator = np.random.default_rng(2)
    strata, x = generator.integers(40, size=9000), generator.integers(2, size=9000)
    y = (generator.random(9000) < 0.3 + 0.04 * x + 0.01 * strata).astype(int)
    tables = [pd.crosstab(x[strata == k], y[strata == k]).to_numpy() for k in range(40)]
    expected = StratifiedTable(tables).test_null_odds().pvalue
    assert pooled_log_p(x, y, strata) == pytest.approx(np.log(expected), rel=0.01)


@pytest.mark.parametrize(
    ("name", "options", "edges"),
    [
        ("mixed_refine.csv", {"refine": True}, [("x", "y")]),
        ("mixed_chain.csv", {}, [("a", "b"), ("b", "c")]),
        ("outlier.csv", {}, [("degree", "income")]),
        ("cor.csv", {"rows": 500}, [("a", "b"), ("b", "c"), ("c", "d")]),
    ],
)
def test_the_listed_tables(name, options, edges):
    assert ci.learn(FAULTS / name, **options).edges == edges


def test_noise_gives_almost_no_edge():
    assert len(ci.learn(FAULTS / "noise20x20.csv", refine=True).edges) <= 2


def test_advice_on_codes_matrices_and_refining(cli):
    finished = cli("learn", FAULTS / "codes.csv")
    assert "pass --categorical region,site" in finished.err
    assert "unrefined" in finished.out
    assert "unrefined" not in cli("learn", FAULTS / "codes.csv", "--refine").out
    assert "say with --rows how" in cli("learn", FAULTS / "cor.csv").err
    assert "is not a symmetric square" in cli("learn", FAULTS / "codes.csv", "--rows", 9).err
    assert cli("learn", FAULTS / "outlier.csv", "--bins", 4, "--json").json["test"] == "chi2"


@pytest.mark.parametrize(
    "form", [pd.DataFrame.corr, pd.DataFrame.cov, lambda t: t.corr().where(np.tri(5, dtype=bool))]
)
def test_a_matrix_gives_the_tests_of_its_rows(form, tmp_path):
    table = ci.sample(nx.cycle_graph("abcde"), 300, gaussian=True)
    form(table).to_csv(tmp_path / "m.csv")
    expected = ci.independence_test(table, "d _||_ a | b, e").log_p
    for source in (form(table), tmp_path / "m.csv"):
        assert ci.independence_test(source, "d _||_ a | b, e", rows=300).log_p == pytest.approx(
            expected
        )


def test_one_coin_does_not_hide_a_gaussian_network():
    truth = ci.random_network(20, 3)
    table = ci.sample(truth, 3000, gaussian=True)
    table[20] = np.random.default_rng(0).integers(2, size=3000)
    assert ci.learn(table, refine=True).edges == list(truth.edges)
    assert not ci.independence_test(
        table, ci.Statement(["0", "20"], map(str, truth[0]))
    ).independent


@pytest.mark.parametrize(("name", "most"), [("child", 2), ("alarm", 14)])
def test_refining_finds_the_moral_graph(name, most):
    network = ci.BayesianNetwork(name)
    learned = ci.learn(network.sample(5000), refine=True).graph
    assert nx.symmetric_difference(learned, network.moral_graph).number_of_edges() <= most


def test_a_dependence_demands_a_path(monkeypatch):
    truth = ci.random_network(30, 4)
    table = ci.sample(truth, 5000)
    assert ci.learn(table, refine=True).edges == list(truth.edges)
    monkeypatch.setattr("ciaxioms.learning.refining._Refiner.add_demanded_edges", lambda *_: None)
    assert set(ci.learn(table, refine=True).edges) < set(truth.edges)
