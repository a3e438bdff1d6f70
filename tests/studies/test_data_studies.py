import networkx as nx
import pytest

import ciaxioms as ci
from tests.learning.test_learning_from_data import BIF


def test_figure6_judges_the_papers_savings():
    result = ci.run_study("figure6", sizes=[100], degrees=[8], runs=1)
    cost = result.runs.set_index("algorithm")["weighted_tests"]
    assert f"saves {1 - cost['gsimn'] / cost['gsmn']:.1%}" in result.report


def test_sampled_rows_do_not_depend_on_the_other_sample_sizes(tmp_path):
    settings = {"sizes": 8, "degrees": 2, "log_odds": 2, "runs": 2}
    both = ci.run_study("figures8-11", rows=[50, 20_000], out=tmp_path, **settings).runs
    alone = ci.run_study("figures8-11", rows=[50], **settings).runs
    assert alone.drop(columns="seconds").equals(both.head(6).drop(columns="seconds"))
    few, many = both.groupby("rows")["edge_errors"].mean()
    assert few > many
    assert both["hamming"].tolist() == pytest.approx((both["edge_errors"] / 28).tolist())
    assert {"figure10.png", "figure11.svg"} <= {path.name for path in tmp_path.iterdir()}


def test_a_bayesian_network_is_compared_with_its_moral_graph(write):
    result = ci.run_study("figures12-13", networks=[write("garden.bif", BIF)], rows=[5000], runs=1)
    assert result.runs[["network", "size", "degree"]].drop_duplicates().to_numpy().tolist() == [
        ["garden", 3, 2]
    ]
    assert set(result.figures) == {"figure12", "figure13"}
    assert "garden" in result.report


def test_table1_runs_what_is_there_and_lists_the_rest(cli, tmp_path):
    refused = cli("study", "table1")
    assert refused.status == 2
    assert '"Car Evaluation" in the UCI' in refused.err
    (tmp_path / "data").mkdir()
    ci.sample(nx.path_graph("abcd"), 30_000, log_odds=3).to_csv("data/car.csv", index=False)
    finished = cli("study", "table1", "--data", "data", "--runs", 2, "--out", "out")
    assert "nursery:" in finished.err
    assert "car:" not in finished.err
    result = ci.open_study("out")
    assert result.runs["accuracy"].min() > 0.9
    assert "## Missing data sets" in result.report
    assert str(tmp_path) not in (tmp_path / "out" / "study.json").read_text()
