"""A user's driver in a study."""

import networkx as nx
import pytest

import ciaxioms as ci

DRIVERS = """
import os, pathlib, time
pathlib.Path("loaded").touch()

def twice(oracle, variables):
    x, y, z = variables[:3]
    for given in ([], [z], []):
        oracle(x, y, given)

def raises(oracle, variables):
    raise KeyError("no such blanket")

def hangs(oracle, variables):
    time.sleep(600)

def exits(oracle, variables):
    os._exit(7)
"""
SMALL = {"sizes": [5], "degrees": [2], "runs": 2, "axioms": ["dag"]}


def spec(*drivers):
    listed = ", ".join(f'"mine.py:{name}"' for name in drivers)
    return f"drivers = [{listed}]\nsizes = [4]\ndegrees = [2]\nruns = 1\npatience = 1.5\n"


def test_the_rows_are_those_of_an_audit_of_the_same_network():
    runs = ci.run_study(kind="audit", drivers=["pc"], **SMALL).runs
    for row in runs.itertuples():
        graph = nx.empty_graph(5, nx.DiGraph)
        graph.add_edges_from(tuple(map(int, edge.split("->"))) for edge in row.edges.split())
        found = ci.audit(ci.learn(graph, "pc"), "dag")
        assert (row.follows, row.share) == (found.counts["follows"], round(found.share, 6))
    assert runs["follows"].sum() > 0


def test_a_driver_that_fails_costs_only_its_run(cli, write):
    write("mine.py", DRIVERS)
    write("mine.toml", spec("raises", "hangs", "exits", "twice"))
    cli("study", "mine.toml", "--axioms", "hidden", "--out", "done")
    runs = ci.open_study("done").runs.set_index("algorithm")
    errors = {name.split(":")[-1]: error for name, error in runs["error"].dropna().items()}
    assert "KeyError: 'no such blanket'" in errors["raises"]
    assert "stopped after 1.5 s" in errors["hangs"]
    assert "status 7" in errors["exits"]
    assert runs.dropna(subset="tests")[["tests", "recalled"]].to_numpy().tolist() == [[2, 1]]


def test_opening_a_study_runs_no_code(cli, write, tmp_path):
    write("mine.py", DRIVERS)
    write("mine.toml", spec("twice"))
    assert cli("study", "mine.toml", "--out", "done").status == 0
    (tmp_path / "loaded").unlink()
    assert "twice" in ci.open_study("done").report
    assert not (tmp_path / "loaded").exists()


def test_the_same_seed_gives_the_same_rows_for_a_driver_that_draws_at_random():
    def guesses(oracle, variables):
        import random

        for _ in range(25):
            x, y, *given = random.sample(variables, random.randint(2, 4))
            oracle(x, y, given)

    first, second = (
        ci.run_study(drivers=[guesses], hidden=[1], **SMALL | {"axioms": ["hidden"]}).runs
        for _ in range(2)
    )
    assert first.drop(columns="seconds").equals(second.drop(columns="seconds"))
    assert first["clashes"].sum() == 0 < first["follows"].sum()


def test_a_users_graph_keeps_its_hidden_variables(write):
    path = write("mine.txt", "a -> b\nb <-> c\nd -> c\n")
    runs = ci.run_study(drivers=["pc"], graphs=[str(path)], runs=1, axioms=["hidden", "dag"]).runs
    assert runs[["size", "hidden"]].to_numpy().tolist() == [[4, 1]] * 2
    clashes = runs.set_index("axioms")["clashes"]
    assert clashes["hidden"] == 0 < clashes["dag"]


def test_an_unknown_driver_is_refused():
    with pytest.raises(ci.InputError, match="iamb"):
        ci.run_study(drivers=["iambb"], **SMALL)
