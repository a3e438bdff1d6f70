"""Gaps, counts, columns that determine others, and causes that are far from straight lines."""

import numpy as np
import pandas as pd
import pytest

import ciaxioms as ci
from benchmarks.mixed import rejections
from tests.helpers import FAULTS


def test_counts_under_any_heading_are_named(cli):
    arguments = "test", FAULTS / "patients.csv", "smoker _||_ cough"
    assert "pass --weights patients" in cli(*arguments).err
    assert cli(*arguments, "--weights", "patients", "--json").json["rows"] == 200


@pytest.mark.parametrize("flags", [[], ["--algorithm", "pc"], ["--refine"], ["--bins", 3]])
def test_scattered_gaps_cost_no_edge(cli, flags):
    learned = cli("learn", FAULTS / "gaps.csv", "--alpha", 0.001, "--json", *flags).json
    assert (learned["edges"], learned["rows"]) == ([["a", "b"]], 400)


def test_each_test_uses_the_rows_that_it_would_on_its_own(cli):
    frame = pd.read_csv(FAULTS / "gaps.csv")
    frame["kind"] = np.where(frame["n0"].isna(), None, np.where(frame["n0"] > 0, "high", "low"))
    oracle = ci.table_oracle(frame)
    alone = ci.independence_test(frame, "a _||_ kind | n1", "mixed")
    assert oracle.test(ci.Triplet.of(0, 14, [3])).log_p == pytest.approx(alone.log_p)
    assert cli("learn", FAULTS / "gaps.csv", "--missing", "drop", "--json").json["rows"] == 6


@pytest.mark.parametrize("algorithm", ["gsimn", "gsmn", "pc"])
def test_a_determined_column_keeps_its_edge(cli, algorithm):
    finished = cli("learn", FAULTS / "determined.csv", "--algorithm", algorithm, "--json")
    assert finished.json["edges"] == [["city", "country"], ["country", "skis"]]
    assert "city determines country" in finished.err
    assert "city determines country" in finished.json["notes"][0]


def test_one_test_says_that_it_is_no_evidence_and_luck_is_no_determination(cli):
    asked = cli("test", FAULTS / "determined.csv", "country _||_ skis | city")
    assert "city determines country" in asked.err
    assert ci.table_oracle({"a": [0, 0, 1, 1, 2, 2], "b": [0, 0, 1, 1, 1, 1]}).notes == []


def test_tetrads_covariance_matrix(cli):
    learned = cli("learn", FAULTS / "triangular.cov.txt", "--json").json
    assert (learned["rows"], learned["edges"]) == (500, [["A", "B"], ["B", "C"]])


def test_causes_that_multiply():
    assert ci.independence_test(FAULTS / "product.csv", "x _||_ y | u, v, site").independent


def test_awkward_causes_are_seldom_taken_for_a_dependence():
    found = pd.DataFrame([rejections(seed, 0, rows=3_000) for seed in range(6)]).sum()
    assert (
        found.drop(["A sharp threshold", "Saturating in their sum", "Three multiplied"]).max() <= 2
    )
