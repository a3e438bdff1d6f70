import math

import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import gammaln

import ciaxioms as ci
from ciaxioms.tables.statistics.oracles import COUNTING_TESTS
from ciaxioms.tables.statistics.tails import chi_squared_log_tail
from tests.helpers import SHARED_DATA, cases, needs_shared_data


@needs_shared_data
@pytest.mark.parametrize("case", cases("statistics"), ids=lambda case: case["file"])
def test_results_match_bnlearn(case):
    query = ci.Statement(case["x"], case["y"], case["given"])
    for test, expected in case["expected"].items():
        found = ci.independence_test(SHARED_DATA / case["file"], query, test).to_dict()
        assert {key: found[key] for key in expected} == pytest.approx(
            expected, rel=1e-8, abs=1e-305
        )
        assert math.isfinite(found["log_p"])


def by_scipy(frame, x, y, conditions, test):
    statistic = freedom = 0
    expected_counts = []
    for _, stratum in frame.groupby(conditions, observed=True) if conditions else [(0, frame)]:
        table = stats.contingency.crosstab(stratum[x].to_numpy(), stratum[y].to_numpy()).count
        found = stats.chi2_contingency(table, False, "log-likelihood" if test == "g2" else None)
        statistic += found.statistic * (1 - 1 / len(stratum) if test == "chi2" else 1)
        freedom += found.dof
        expected_counts += found.expected_freq.ravel().tolist()
        expected_counts += [0] * (frame[x].nunique() * frame[y].nunique() - table.size)
    if test == "pearson":
        freedom = (frame[x].nunique() - 1) * (frame[y].nunique() - 1)
        freedom *= math.prod(frame[each].nunique() for each in conditions)
    small = sum(count < 5 - 1e-9 for count in expected_counts)
    return statistic, freedom, 5 * small > len(expected_counts)


def skewed_table(seed, rows, levels):
    """Few distinct configurations, so that even a huge table has strata with many rows."""
    generator = np.random.default_rng(seed)
    kinds = np.column_stack([generator.integers(count, size=25) for count in levels])
    values = kinds[generator.integers(25, size=rows)]
    values[:, :2] = generator.integers(levels[:2], size=(rows, 2))
    return pd.DataFrame(values).astype("category")


@given(
    st.integers(0, 10**6),
    st.sampled_from([30, 513, 2000]),
    st.lists(st.sampled_from([2, 2, 3, 4, 20]), min_size=2, max_size=16),
    st.sampled_from(list(COUNTING_TESTS)),
)
def test_each_way_of_counting_matches_scipy(seed, rows, levels, test):
    frame = skewed_table(seed, rows, levels)
    oracle, generator = (
        ci.table_oracle(frame, test, columns=frame.columns),
        np.random.default_rng(seed),
    )
    conditions = set(range(2, len(levels)))
    for _ in range(3):  # successive sets differ a little, as a learner's do
        statistic, freedom, log_p, unreliable = oracle.measure(ci.Triplet.of(0, 1, conditions))
        expected = by_scipy(frame, 0, 1, sorted(conditions), test)
        assert (statistic, freedom, unreliable) == (
            pytest.approx(expected[0], abs=1e-9),
            *expected[1:],
        )
        assert math.exp(log_p) == pytest.approx(
            stats.chi2.sf(statistic, float(freedom)) if freedom else 1
        )
        conditions ^= set(generator.integers(len(levels), size=2).tolist()) - {0, 1}


@pytest.mark.parametrize("levels", [[2] * 72, [3, 4] + [1000] * 70, [1000, 1000, 3]])
@pytest.mark.parametrize("test", COUNTING_TESTS)
def test_nothing_overflows(levels, test):
    frame = skewed_table(0, 3000, levels)
    conditions = list(range(2, len(levels)))
    found = ci.independence_test(frame, ci.Statement("0", "1", map(str, conditions)), test)
    statistic, freedom, _ = by_scipy(frame, 0, 1, conditions, test)
    assert (found.statistic, found.df) == (pytest.approx(statistic), freedom)
    assert -math.inf < found.log_p <= 0


@pytest.mark.parametrize("freedom", [1, 2, 7, 300, 100_000])
def test_log_p_is_exact_far_past_underflow(freedom):
    start = freedom + 45 * math.sqrt(freedom) + 1000
    for statistic in start * np.array([0.5, 1, 1.05, 1.2, 1.5, 3, 1e4]):
        tail = mpmath.gammainc(freedom / 2, statistic / 2, regularized=True)
        expected = float(mpmath.log(tail))
        assert chi_squared_log_tail(statistic, freedom) == pytest.approx(expected, 1e-9, 1e-12)


@pytest.mark.parametrize("test", [*COUNTING_TESTS, "fisher-z"])
def test_p_values_are_near_uniform_under_independence(test):
    generator = np.random.default_rng(1)
    cause = generator.integers(3, size=(4000, 1))
    if test == "fisher-z":
        effects = cause + generator.normal(size=(4000, 400))
    else:
        effects = generator.binomial(2, 0.3 + 0.2 * cause, size=(4000, 400))
    oracle = ci.table_oracle(np.hstack([cause, effects]), test)
    log_p = [oracle.test(ci.Triplet.of(x, x + 1, [0])).log_p for x in range(1, 400, 2)]
    assert stats.kstest(np.exp(log_p), "uniform").pvalue > 0.01
    assert not oracle.test(ci.Triplet.of(1, 2)).independent


def test_fisher_z_matches_a_regression_at_any_scale():
    values = ci.sample(ci.random_network(5, 3), 200, gaussian=True).to_numpy()
    design = np.column_stack([np.ones(200), values[:, 2:]])
    residuals = values[:, :2] - design @ np.linalg.lstsq(design, values[:, :2])[0]
    expected = np.arctanh(stats.pearsonr(*residuals.T).statistic) * math.sqrt(200 - 3 - 3)
    found = ci.independence_test(values * [1e200, 1e-200, 1, 1, 1], "0 _||_ 1 | 2, 3, 4")
    assert found.statistic == pytest.approx(expected)
    assert found.p_value == pytest.approx(2 * stats.norm.sf(abs(expected)))


def test_fisher_z_names_collinear_columns_and_too_few_rows():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(50, 4)), columns=list("abcd"))
    with pytest.raises(ci.InputError, match="columns a, c, total are collinear"):
        ci.independence_test(frame.assign(total=frame.a + frame.c), "a _||_ b | c, d, total")
    with pytest.raises(ci.InputError, match="fisher-z on a, b, c, d needs 6, and there are 5"):
        ci.independence_test(frame.head(5), "a _||_ b | c, d", "fisher-z")


def test_a_set_is_tested_as_one_joint_variable():
    frame = skewed_table(3, 500, [2, 3, 2, 2]).set_axis(list("abcd"), axis=1)
    joint = frame.assign(bc=frame["b"].astype(str) + frame["c"].astype(str) + "x")
    found = ci.independence_test(frame, "a _||_ b, c | d")
    assert (found.statistic, found.df) == pytest.approx(
        by_scipy(joint, "a", "bc", ["d"], "chi2")[:2]
    )


@pytest.mark.parametrize("levels", [[2, 3, 2], [3, 2] + [4] * 9])
def test_the_gain_is_a_difference_of_bayesian_scores(levels):
    frame = skewed_table(5, 400, levels)

    def score(parents):
        prior = frame[0].nunique() / 2
        strata, cells = (frame.groupby(by, observed=True).size() for by in (parents, [0, *parents]))
        within = (gammaln(0.5 + cells) - gammaln(0.5)).sum()
        return (gammaln(prior) - gammaln(prior + strata)).sum() + within

    others = list(range(2, len(levels)))
    gain = ci.table_oracle(frame).gain(ci.Triplet.of(0, 1, others))
    assert gain == pytest.approx(score([1, *others]) - score(others))


def test_the_command_prints_a_p_value_that_would_underflow(cli, write):
    path = write("t.csv", "a,b\n" + "x,x\ny,y\n" * 5000)
    found = cli("test", path, "a _||_ b", "--test", "pearson", "--json").json
    assert (found["statistic"], found["df"], found["p_value"]) == (10_000, 1, 0)
    assert "e-2174" in cli("test", path, "a _||_ b", "--test", "pearson").out
