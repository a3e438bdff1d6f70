import gzip
import io

import numpy as np
import pandas as pd
import pytest

import ciaxioms as ci
from tests.helpers import SHARED_DATA, needs_shared_data

HEADER = ["réponse", "city", "income"]
ROWS = [
    [["oui", "None", "non"][row % 3], ["New York", "Köln"][row % 2], 1000.25 + 17 * row]
    for row in range(20)
]
EXPECTED = pd.DataFrame(ROWS, columns=HEADER)


def text(separator=",", number=str, header=HEADER):
    lines = [[answer, city, number(income)] for answer, city, income in ROWS]
    return "".join(separator.join(line) + "\n" for line in ([header] if header else []) + lines)


def workbook():
    content = io.BytesIO()
    with pd.ExcelWriter(content) as book:
        pd.DataFrame([["About this survey"]]).to_excel(book, sheet_name="Notes", header=False)
        EXPECTED.to_excel(book, sheet_name="Data", index=False, startrow=2, startcol=1)
    return content.getvalue()


CLEAN = text()
ARFF = "% c\n@RELATION r\n@attribute 'réponse' {oui, None,\n non}\n@attribute city string\n"
ARFF += "@attribute income real\n@data\n" + text(header=None).replace("New York", "'New York'")
SAVED = {
    "clean": CLEAN,
    "bom-crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16-tabs": text("\t").encode("utf-16"),
    "cp1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "decimal-comma": text(";", lambda x: f"{x:,.2f}".translate(str.maketrans(",.", ".,"))),
    "currency": text(",", lambda x: f'"${x:,.2f}"'),
    "sep-line": "sep=;\n" + text(";"),
    "title": "Survey, spring\n\n" + CLEAN,
    "padded-title": "The survey,,\n,,\n" + CLEAN + ",,\nSource: our own,,\n",
    "totals": CLEAN + "Total,,23235\n",
    "padded-cells": text(" ,  ").replace("\n", " \n\n"),
    "trailing-comma": CLEAN.replace("\n", ",\n"),
    "repeated-header": CLEAN.replace("\nNone", "\n" + ",".join(HEADER) + "\nNone", 1),
    "pandas-index": EXPECTED.to_csv(),
    "r-row-names": EXPECTED.to_csv(sep=" ", index_label=False),
    "arff": ARFF,
    "xlsx": workbook(),
    "parquet": EXPECTED.to_parquet(),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(write, saved):
    table = ci.read_table(write("table", SAVED[saved]))
    assert list(table) == HEADER
    assert table.to_numpy().tolist() == ROWS
    assert [str(kind) for kind in table.dtypes] == ["category", "category", "float64"]


def test_each_decision_is_told_and_can_be_overruled(cli, write):
    path = write("t.csv", "Spring survey\n" + text(";", header=None).replace("non", "NA"))
    told = cli("learn", path).err
    for decision in (
        "separator is semicolon",
        "as a title",
        "no header",
        "'NA' (6)",
        "dropped 6 of 20",
        "continuous: V3",
        "the test is mixed",
    ):
        assert decision in told
    assert "5 bins" in cli("learn", path, "--test", "chi2").err
    overruled = cli(
        "learn", path, "--skip", 1, "--header", "--na", "?", "--drop", "New York", "--json"
    )
    assert (overruled.json["variables"], overruled.json["rows"]) == (["oui", "1000.25"], 19)
    assert cli("learn", path, "--missing", "category", "--json").json["rows"] == 20


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode())))
    assert cli("learn", "-", "--json").json["variables"] == HEADER


def test_another_script_is_detected(write):
    content = "город,ответ\n" + "Москва,да\nСанкт-Петербург,нет\nНовосибирск,возможно\n" * 5
    assert list(ci.read_table(write("t.csv", content.encode("cp1251")))) == ["город", "ответ"]


def test_identifiers_and_constants_are_set_aside_unless_asked_for():
    frame = EXPECTED.assign(row=range(20), name=[f"p{k}" for k in range(20)], wave=1)
    frame = frame.assign(userId=np.arange(20) ** 3, weight=np.arange(20) ** 3)
    assert list(ci.read_table(frame)) == [*HEADER, "weight"]
    assert "row" in ci.read_table(frame, continuous="row")


def test_similar_labels_are_reported_and_merged_only_on_request(caplog):
    frame = {"a": ["Yes", "Yes", "yes.", "No"], "b": ["1", "1.0", "01", "2"]}
    assert ci.read_table(frame).nunique().tolist() == [3, 2]
    assert "'Yes' and 'yes.': kept apart" in caplog.text
    assert ci.read_table(frame, merge_similar=True)["a"].tolist() == ["Yes", "Yes", "Yes", "No"]


def test_frames_with_any_kind_of_missing_value():
    frame = pd.DataFrame(
        {
            "a": pd.array([1, None, 2, 1, 2, 1], "Int64"),
            "b": pd.Categorical(["x", "y", None, "y", "x", "x"]),
            "c": pd.array([True, False, True, None, False, True], "boolean"),
        }
    )
    assert len(ci.read_table(frame)) == 3
    assert ci.read_table(frame, missing="category").nunique().tolist() == [3, 3, 3]


def test_a_long_file_keeps_its_values_across_blocks(write):
    generator = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"x": generator.normal(size=130_000), "k": generator.integers(5, size=130_000)}
    )
    read = ci.read_table(write("t.csv", frame.to_csv(index=False) + "NA,1\n"))
    assert np.array_equal(read.to_numpy(float), frame.to_numpy())


def test_sparse_arff(write):
    arff = "@relation r\n@attribute a {p,q}\n@attribute b numeric\n@data\n{0 q}\n{1 2}\n{}\n"
    assert ci.read_table(write("t.arff", arff)).to_numpy().tolist() == [
        ["q", 0],
        ["p", 2],
        ["p", 0],
    ]


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        (CLEAN + "oui,Köln\n", [], "t.csv:22: this row has 2 cells"),
        (CLEAN.replace("1034.25", "about 9"), [], "t.csv:4: 'about 9' is not a finite number"),
        (CLEAN.replace("Köln", '"Köln', 1), [], "t.csv:3: a quotation mark is not closed"),
        (CLEAN, ["--drop", "City"], "Did you mean 'city'?"),
        (CLEAN, ["--test", "fisher-z"], "rules out réponse, city"),
        (CLEAN, ["--alpha", 2], "alpha must be between 0 and 1"),
        (CLEAN, ["--out", "t.csv"], "would destroy"),
        (CLEAN, ["--out", "graph.pdf"], ".graphml"),
        ("a,b\n", [], "has no rows"),
        ("", [], "is empty"),
        ("a\n1\n2\n", [], "at least two variables"),
        ("a,b\n1,?\n?,2\n2,?\n?,1\n", [], "every row has a missing value"),
        (b"PK\x03\x04junk", [], "not a readable workbook"),
    ],
)
def test_bad_input_names_its_cause(cli, write, content, flags, message):
    write("t.csv", content)
    finished = cli("learn", "t.csv", *flags)
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err


@needs_shared_data
def test_the_public_data_sets_load_with_the_papers_row_counts(cli):
    shapes = {"bridges.arff": (70, 12), "crx.arff": (653, 16), "hepatitis.arff": (80, 20)}
    shapes |= {"flag.arff": (194, 29), "lenses.data": (24, 5), "monks-1.data": (556, 7)}
    for path in SHARED_DATA.rglob("*.*"):
        shape = ci.read_table(path, skip_bad_rows=path.stem == "hayes-roth").shape
        assert shape == shapes.pop(path.name, shape)
    assert not shapes
    refusal = cli("learn", SHARED_DATA / "uci" / "hayes-roth.data").err
    assert "hayes-roth.data:134" in refusal
    assert "--skip-bad-rows" in refusal
