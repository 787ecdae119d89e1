"""`starcrown solve` on tiny tables of each troublesome kind gives what the two lists say."""

import csv
import json
import shlex
from pathlib import Path

import pytest
from test_cli import run  # noqa: F401
from test_tables import CAUSES
from test_tables import ROWS as TABLES

SAMPLES = Path(__file__).parent / "samples"
LINES = (SAMPLES / "runs" / "runs.tsv").read_text().splitlines()
RUNS = list(csv.DictReader(LINES, delimiter="\t"))


@pytest.mark.parametrize("row", RUNS, ids=lambda row: f"{row['file']} {row['options']}")
def test_runs(row, run, monkeypatch):  # noqa: F811
    monkeypatch.chdir(SAMPLES / "runs")
    command, allowed = ["solve", row["file"], *shlex.split(row["options"])], row["edges"].split("|")
    status, output, said = run(*command)
    complaints = "\n".join(line for line in said.splitlines() if line.startswith("starcrown: "))
    if status:
        assert status == 2 and "refused" in allowed and row["says"] in complaints, said
        return
    assert str(json.loads(run(*command, "--json")[1])["edges"]) in allowed
    assert "refused" in allowed or row["says"] in complaints, said
    assert not row["prints"] or output.splitlines() == row["prints"].split("; ")
    assert not row["lines"] or len(output.splitlines()) == int(row["lines"])


@pytest.mark.parametrize("row", TABLES, ids=lambda row: row["file"])
def test_tables(row, run):  # noqa: F811
    status, output, said = run("solve", SAMPLES / "tables" / row["file"], "--json")
    if row["file"] in CAUSES:
        assert (status, row["may_ask"]) == (2, "yes") and "line " in said
    else:
        report = json.loads(output)
        assert (report["vertices"], report["edges"]) == (int(row["vertices"]), int(row["edges"]))
