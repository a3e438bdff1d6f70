"""Tables and Bayesian networks as other programs save them."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ciaxioms as ci
from ciaxioms.graphs.formats.bif import read_bif
from tests.helpers import FAULTS

ARFF = "@relation r\n@attribute a {x,'y z'} % first, second\n@attribute b {u,v,'?'}\n@data\n"


def cells(path, **options):
    return ci.read_table(path, **options).to_numpy().tolist()


def test_a_frequency_table_is_counted(cli):
    finished = cli("test", FAULTS / "freq.csv", "smoker _||_ cough", "--json")
    assert "Freq counts the cases" in finished.err
    assert (finished.json["independent"], finished.json["rows"]) == (False, 200)
    assert 1e-30 < finished.json["p_value"] < 1e-28
    denied = cli("test", FAULTS / "freq.csv", "smoker _||_ cough", "--weights", "none", "--json")
    assert denied.json["rows"] == 4


def test_other_columns_of_counts():
    table = pd.read_csv(FAULTS / "freq.csv")
    assert len(ci.read_table(table.rename(columns={"Freq": "count"}))) == 200
    assert len(ci.read_table(table.rename(columns={"Freq": "people"}))) == 4
    assert len(ci.read_table(table.rename(columns={"Freq": "people"}), weights="people")) == 200
    assert len(ci.read_table(table.assign(Freq=[3, 0, 0, 2]))) == 5
    measured = pd.concat([table, table]).rename(columns={"Freq": "weight"})
    assert list(ci.read_table(measured)) == ["smoker", "cough", "weight"]
    with pytest.raises(ci.InputError, match=r"row 2: the weight '0\.5' is not a whole number"):
        ci.read_table(table.assign(w=[1, 0.5, 1, 1]), weights="w")
    with pytest.raises(ci.LimitError):
        ci.read_table(table.assign(Freq=10**12))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("weights.arff", {("x 1", "u"): 5, ("x 2", "v"): 2}),
        ("sparse_weights.arff", {("x 2", "u"): 5, ("x 1", "v"): 1}),
    ],
)
def test_arff_weights(name, expected):
    lines = len(ci.read_table(FAULTS / name, weights=False)) // 2
    counted = ci.read_table(FAULTS / name).value_counts()
    assert counted[counted > 0].to_dict() == {row: lines * each for row, each in expected.items()}


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("sparse_comment.arff", [["y", "u"], ["x", "v"], ["x", "u"], ["y", "v"]]),
        ("tabs_quotes.arff", [["x x", "u"], ["y", "v"], ["x x", "v"], ["y", "u"]]),
        ("nominal_nums.arff", [["1.1", "u"], ["1.10", "v"], ["01", "u"], ["1", "v"]]),
    ],
)
def test_arff_as_weka_specifies_it(name, rows):
    assert cells(FAULTS / name) == rows


def test_more_of_arff(write):
    path = write("t.arff", ARFF + "x u % , x\n'y z' , '?'\nx,?\n{0 'y z', 1 v}, {2}\n")
    assert cells(path) == [["x", "u"], ["y z", "'?'"], ["y z", "v"], ["y z", "v"]]
    for row, cause in [("{2 u}", "index from 0 to 1"), ("'x,u", "not closed"), ("x", "1 cell")]:
        with pytest.raises(ci.InputError, match=f"t.arff:5: .*{cause}"):
            ci.read_table(write("t.arff", ARFF + row))


@pytest.mark.parametrize("name", ["sparse_column.csv", "pandas_index.csv", "rownames.csv"])
def test_row_labels_and_near_blanks_are_set_aside(cli, name):
    finished = cli("learn", FAULTS / name, "--json")
    assert finished.json["variables"] == ["a", "b"]
    assert finished.json["rows"] == len(pd.read_csv(FAULTS / name))
    assert "set aside as" in finished.err
    assert name != "sparse_column.csv" or finished.json["edges"] == [["a", "b"]]


def test_a_repeated_id_is_set_aside_but_a_small_group_is_not():
    rows = np.arange(100)
    table = {"id": rows // 10, "patient_id": rows // 4, "arm_id": rows % 3, "a": rows % 2}
    assert list(ci.read_table(table)) == ["arm_id", "a"]


def test_marks_and_codes_for_missing_values(write, caplog):
    stars = pd.read_csv(FAULTS / "star.tsv", sep="\t", na_values="*").dropna()
    assert cells(FAULTS / "star.tsv") == stars.to_numpy().tolist()
    assert len(ci.read_table({"rating": ["*", "**", "*"], "a": [0, 1, 1]})) == 3
    assert len(ci.read_table(FAULTS / "na.xlsx", na="-99.9")) == 8
    for rows in (20, 200_000):
        lines = [f"{row / 7},{row % 2}" for row in range(rows)]
        path = write("t.csv", "\n".join(["x,k", "-999,1", *lines, "-999.0,0", ",1"]))
        assert len(ci.read_table(path, na=-999)) == rows
    ci.read_table({"x": [*range(20), -999], "k": [0, 1, 2] * 7}, continuous="x")
    assert "pass na=['-999']" in caplog.text


def test_a_parquet_index_is_a_column_and_a_far_cell_stops_only_its_own_sheet():
    assert "smoker" in ci.read_table(FAULTS / "index.parquet")
    assert cells(FAULTS / "far.xlsx", sheet="Sheet") == cells(FAULTS / "far.xlsx")
    with pytest.raises(ci.LimitError, match="XFD1048576"):
        ci.read_table(FAULTS / "far.xlsx", sheet="notes")


@pytest.mark.parametrize(
    "names", [["+dose", "-ctl", "@home"], ["1", "0", "7"], ["NA", "'=a", "id"]]
)
def test_a_sampled_table_gives_back_its_names(cli, write, names):
    write("g.adj", "\n".join(f'"{x}" "{y}"' for x, y in nx.path_graph(names).edges))
    assert cli("sample", "--graph", "g.adj", "--out", "t.csv").status == 0
    learned = cli("learn", "t.csv", "--json").json
    assert (learned["variables"], learned["rows"]) == (names, 1000)


@pytest.mark.parametrize("name", ["default.bif", "comment.bif", "netname.bif"])
def test_valid_bif_files_are_sampled(cli, name):
    assert len(cli("sample", "--bif", FAULTS / name, "--rows", 5).out.splitlines()) == 6


def test_the_rest_of_bif():
    default = (FAULTS / "default.bif").read_text()
    expected = [[0.9, 0.1], [0.2, 0.8]]
    old_style = """/* JavaBayes */ network "n" { property "a { variable; }" ; }
        variable "A" { type discrete[2] { "a, 0" "a1" }; property "position = (1, 2)" ; }
        variable "B" { type discrete[2] { "b0" "b1" }; } probability ( "A" ) { table .5 .5 ; }
        probability ( "B" "A" ) { // two rows
        table 0.9 0.2 0.1 0.8 ; }"""
    for text in (default, old_style):
        assert read_bif(text, "n.bif")["B"].probabilities.tolist() == expected
    with pytest.raises(ci.InputError, match=r"interval\.bif:3: .*comma"):
        ci.BayesianNetwork(FAULTS / "interval.bif")
    with pytest.raises(ci.InputError, match=r"n\.bif:12: .* lack 1 rows"):
        read_bif(default.replace("default 0.2, 0.8;", ""), "n.bif")


def test_bif_is_read_as_pgmpy_reads_it():
    from pgmpy.readwrite import BIFReader

    from ciaxioms.support.files import read_text
    from ciaxioms.tables.bayesian_networks import locate

    text = read_text(locate("child"))
    ours, theirs = read_bif(text, "child"), BIFReader(string=text)
    assert list(ours) == theirs.variable_names
    for name, (states, parents, table) in ours.items():
        assert (states, parents) == (theirs.variable_states[name], theirs.variable_parents[name])
        assert np.allclose(table.T, theirs.variable_cpds[name])
