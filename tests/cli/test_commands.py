"""Each command against the Python that does the same."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import chemclust
from chemclust._cli.main import main
from chemclust._similarity import kernel

EGFR = Path(__file__).parents[2] / "data" / "egfr.sdf"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("store") / "egfr.npz"
    chemclust.fingerprint(EGFR).save(path)
    return path


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words, status=0, stdin=None):
    done = CliRunner().invoke(main, [str(word) for word in words], input=stdin, catch_exceptions=False)
    assert done.exit_code == status, done.stderr
    return done


def assert_same(done, expected):
    table = pd.read_csv(io.StringIO(done.stdout))
    assert table.columns.tolist() == expected.columns.tolist()
    for name in table.columns.intersection(["id", "query_id", "matched_id", "smiles", "split", "method"]):
        assert table[name].tolist() == expected[name].tolist()
    for name in expected.select_dtypes("number").columns.drop("seconds", errors="ignore"):
        assert np.allclose(table[name], expected[name].astype(float), rtol=0, atol=5.1e-5, equal_nan=True)


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("", {}),
        (
            "--similarity 0.6 --merge-scale 1.2 --min-pts 4 --outliers noise",
            {"radius": 0.4, "merge_scale": 1.2, "min_pts": 4, "outliers": "noise"},
        ),
        ("--method butina --reordering -j 1", {"method": "butina", "reordering": True}),
        ("--method optics --xi 0.1", {"method": "optics", "xi": 0.1}),
        ("--method leader --clusters 20", {"method": "leader", "n_clusters": 20}),
        (
            "--method lsh-link --seed 3 --param n_tables=2 --param miss=0.5",
            {"method": "lsh-link", "random_state": 3, "n_tables": 2, "miss": 0.5},
        ),
    ],
)
def test_cluster(store, words, options):
    assert_same(run("cluster", store, *words.split()), chemclust.cluster(store, **options).to_frame())


def test_cluster_writes_its_other_files_and_says_what_it_did():
    done = run("cluster", EGFR, "-o", "out.csv", "--summary", "run.json", "--representatives", "best.csv")
    table, summary = pd.read_csv("out.csv", dtype=str), json.loads(Path("run.json").read_text())
    assert done.stdout == ""
    assert "radius 0.3 (similarity 0.7)" in done.stderr
    assert f"365 molecules in {summary['clusters']} clusters" in done.stderr
    assert [summary[name] for name in ("records", "clustered", "rejected")] == [365, 365, 0]
    assert summary["clusters"] == table.cluster.nunique()
    assert {"reading", "aggregating", "merging", "writing", "total"} <= summary["seconds"].keys()
    assert (summary["parameters"]["fp_bits"], summary["versions"]["chemclust"]) == (
        2048,
        chemclust.__version__,
    )
    best = table[table.is_representative == "1"].sort_values("cluster", key=pd.to_numeric, ignore_index=True)
    assert pd.read_csv("best.csv", dtype=str).equals(best)


def test_every_kernel_and_number_of_jobs_writes_the_same_bytes(store, monkeypatch):
    written = set()
    for jobs, name in enumerate(kernel.AVAILABLE, 1):
        monkeypatch.setenv("CHEMCLUST_KERNEL", name)
        assert json.loads(run("info", "--json").stdout)["kernel"] == name
        written.add((run("cluster", store, "-j", jobs, "--model", "m").stdout, Path("m").read_bytes()))
    assert len(written) == 1


def test_quiet_keeps_only_the_warnings():
    done = run("cluster", "-", "--quiet", stdin="CCO a\nC1 b\n")
    assert done.stderr.startswith("warning: rejected 1 of 2")
    assert done.stderr.count("\n") == 1


def test_descriptors():
    Path("t.csv").write_text("id,x,y\na,1,100\nb,1.1,110\nc,?,1\nd,9,900\ne,9,905\n")
    done = run(
        "cluster",
        "t.csv",
        "--metric",
        "manhattan",
        "--features",
        "x, y",
        "--scale-features",
        "--rejects",
        "r.csv",
    )
    table = pd.read_csv(io.StringIO(done.stdout))
    assert (table.cluster.tolist(), table.columns[5]) == ([0, 0, 1, 1], "distance_to_representative")
    assert pd.read_csv("r.csv").id.tolist() == ["c"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("cluster in.smi --radius 2", "--fp-radius 2"),
        ("cluster in.smi --radius x", "not a valid float"),
        ("cluster in.smi --radius 0.3 --similarity 0.7", "--radius and --similarity"),
        ("cluster in.smi --method butina --min-pts 3", "butina does not use --min-pts"),
        ("cluster in.smi --method kmeans", "needs --clusters"),
        ("cluster in.smi --merge-scale big", "--merge-scale must be auto or a number"),
        ("cluster in.smi --param power", "NAME=VALUE"),
        ("cluster in.smi --param power=0.5", "does not use --param power"),
        ("cluster in.smi --param n_jobs=1", "no option 'n_jobs'"),
        ("cluster in.smi --metric euclidean", "needs --features"),
        ("cluster in.smi --jobs 0", "--jobs must be"),
        ("cluster in.smi --colour", "No such option"),
        ("cluster in.smi --model in.smi", "it is an input"),
        ("cluster in.smi --summary nowhere/s.json", "nowhere"),
        ("cluster missing.sdf", "missing.sdf"),
        ("cluster", "Missing argument"),
        ("explain in.smi", "not a chemclust model"),
        ("explain in.smi a b c", "at most two"),
        ("assign missing.model in.smi", "missing.model"),
        ("search - -", "standard input"),
        ("search in.smi in.smi --top 0", "--top must be"),
        ("sweep in.smi --radii 0.5:0.1:0.1", "rising range"),
        ("sweep in.smi --plot x.bmp", "png"),
        ("compare in.smi --truth series", "no column 'series'"),
        ("split in.smi --folds 3", "impossible"),
        ("pick in.smi", "give either -n"),
    ],
)
def test_a_mistake_gets_one_line_and_status_2(words, message):
    Path("in.smi").write_text("CCO a\nCCCCCCN b\n")
    done = run(*words.split(), status=2)
    assert done.stderr.startswith("error: ")
    assert done.stderr.count("\n") == 1
    assert message in done.stderr
    assert (done.stdout, [path.name for path in Path().iterdir()]) == ("", ["in.smi"])


def test_explain_and_assign(store):
    run("cluster", store, "--model", "m", "-o", "out.csv")
    result = chemclust.cluster(store)
    a, b = np.array(result.ids)[result.labels == 0][[0, -1]]
    facts = json.loads(run("explain", "m", a, b, "--json").stdout)
    assert facts == result.explain(a, b).to_dict()
    assert (facts["same_cluster"], list(facts["steps"][0])) == (True, ["from", "to", "similarity", "kind"])
    assert run("explain", "m").stdout == f"{result.explain()}\n"
    assert_same(run("assign", "m", store), result.assign(store))
    assert run("assign", "m", "-", stdin="O=C=O far\n").stdout.splitlines()[1] == "far,O=C=O,-1,,"


def test_search(store):
    Path("q.smi").write_text("c1ccc(Nc2ncnc3ccccc23)cc1 q1\nCCO q2\n")
    assert_same(
        run("search", "q.smi", store, "--top", 3, "-s", 0.5),
        chemclust.search("q.smi", store, top=3, similarity=0.5),
    )


def test_split(store):
    done = run("split", store, "--folds", 2, "--seed", 4, "--max-similarity", 0.7)
    expected = chemclust.split(store, folds=2, random_state=4, max_similarity=0.7)
    assert_same(done, expected)
    assert f"highest {expected.attrs['highest_similarity']:.4f}, median" in done.stderr


def test_pick(store):
    Path("owned.smi").write_text("c1ccc(Nc2ncnc3ccccc23)cc1\n")
    assert_same(
        run("pick", store, "-n", 9, "--exclude", "owned.smi"), chemclust.pick(store, 9, exclude="owned.smi")
    )
    assert_same(
        run("pick", store, "--per-cluster", 2, "-m", "butina"),
        chemclust.pick(store, per_cluster=2, method="butina"),
    )


def test_compare_and_sweep(store):
    assert_same(
        run("compare", store, "--methods", "classix,kmeans"), chemclust.compare(store, ["classix", "kmeans"])
    )
    assert_same(
        run("sweep", store, "--radii", "0.1:0.3:0.1", "--plot", "s.svg"),
        chemclust.sweep(store, radii=[0.1, 0.2, 0.3]),
    )
    assert "<svg" in Path("s.svg").read_text()


@pytest.mark.parametrize("name", main.commands)
def test_help_has_examples_whose_flags_exist(name):
    text = run(name, "--help").stdout
    before, examples = text.split("Examples:")
    assert f"chemclust {name}" in examples
    assert all(
        f"{word} " in before or f"{word}," in before for word in examples.split() if word.startswith("--")
    )


def test_an_end_of_file_is_not_taken_for_ctrl_c(monkeypatch):
    def cut_short(*_, **__):
        raise EOFError

    monkeypatch.setattr(main.commands["info"], "callback", cut_short)
    with pytest.raises(EOFError):
        run("info")
