"""The building blocks of the paper's experiments, at a small size."""

import importlib
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import chemclust
from chemclust import quality


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "examples" / "paper")
    return importlib.import_module


def test_the_generator_flips_a_tenth_of_the_seeds_density(script):
    rows, truth = script("synthetic").generate(2, 1000, 1001, popcounts=[100, 400])
    assert truth.tolist() == [0] * 1000 + [1] * 1000
    for cluster, popcount in zip(np.split(rows.packed, 2), [100, 400], strict=True):
        assert np.bitwise_count(cluster[0]).sum() == popcount
        flipped = np.bitwise_count(cluster[1:] ^ cluster[0]).sum(axis=1)
        assert flipped.mean() == pytest.approx(0.1 * popcount, rel=0.04)


def test_classix_recovers_the_generated_clusters(script):
    rows, truth = script("synthetic").generate(10, 200, 1000)
    assert quality.ari(truth, chemclust.Classix(0.4, merge_scale=1.5, min_pts=5).fit(rows).labels_) == 1


@pytest.mark.parametrize("percent", [25, 50, 60, 80])
def test_the_computed_chances_are_those_of_every_possible_copy(script, percent):
    seed, copies = np.arange(10) < 4, np.array(list(product([False, True], repeat=10)))
    chance = np.where(copies != seed, 0.2, 0.8).prod(axis=1)
    counts = copies.sum(axis=1)
    passes = np.minimum(counts, 4) / np.maximum(counts, 4) >= percent / 100
    close = (copies & seed).sum(axis=1) / (copies | seed).sum(axis=1) >= percent / 100
    (found,) = script("efficiency").computed(4, 0.2, [percent], n_bits=10)
    assert found == pytest.approx((chance[passes].sum(), chance[close].sum()))


def test_the_simulation_agrees_with_the_computed_chances(script):
    efficiency, case = script("efficiency"), (100, 0.02, [76, 82, 88])
    np.testing.assert_allclose(efficiency.simulated(*case, 4000), efficiency.computed(*case), atol=0.025)


def test_the_grid_search_finds_table_3s_score_on_iris(script):
    from sklearn.datasets import load_iris
    from sklearn.preprocessing import scale

    experiment, (points, truth) = script("experiment"), load_iris(return_X_y=True)
    estimator, radii = script("manhattan").ESTIMATORS["CLASSIX"], experiment.steps(0.065, 0.085, 0.005)
    grid = experiment.grid_search("CLASSIX", estimator, scale(points), truth, radius=radii, min_pts=[5, 15])
    (winner,) = experiment.best(grid, "method").itertuples()
    assert (len(grid), winner.radius, winner.min_pts, round(winner.ari, 2)) == (10, 0.075, 15, 0.62)


def test_the_scaling_script_writes_its_tables_and_plot(script, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.argv", ["scaling.py", str(tmp_path), "--largest", "1000"])
    script("scaling").main()
    for name in ("size", "separability", "dimension"):
        table = pd.read_csv(tmp_path / f"{name}.csv")
        assert table[name].nunique() == (5 if name == "size" else 10)
        assert (table.ari[table.method != "OPTICS"] == 1).all()
    assert (tmp_path / "scaling.png").read_bytes().startswith(b"\x89PNG")
