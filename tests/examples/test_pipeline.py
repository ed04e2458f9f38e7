"""The example pipeline runs, and its steps agree with one another."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.skipif(not shutil.which("sh"), reason="the pipeline needs a POSIX shell")
def test_the_pipeline_clusters_assigns_and_picks(tmp_path):
    lines = (ROOT / "data" / "nci.smi").read_text().splitlines(keepends=True)
    (tmp_path / "my library.smi").write_text("".join(lines[:40]))
    (tmp_path / "offer.smi").write_text("".join([*lines[30:130], "C1CC\tbroken\n"]))
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    command = ["sh", ROOT / "examples" / "pipeline.sh", "my library.smi", "offer.smi"]
    subprocess.run(command, cwd=tmp_path, env={**os.environ, "PATH": path}, check=True)

    out = tmp_path / "pipeline-output"
    clusters, assigned, picks, rejects = (
        pd.read_csv(out / f"{name}.csv") for name in ("clusters", "assigned", "picks", "rejects")
    )
    assert json.loads((out / "summary.json").read_text())["clustered"] == len(clusters) == 40
    assert len(assigned) == 100
    assert assigned["cluster"][:10].tolist() == clusters["cluster"][30:].tolist()
    assert len(picks) == 20 and not set(picks["id"]) & set(clusters["id"])
    assert rejects["id"].tolist() == ["broken"]
    assert "<svg" in (out / "report.html").read_text("utf-8")
