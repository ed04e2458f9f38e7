"""What the experiments share: their command line, their clock, the grid search and their output."""

import argparse
import time
import warnings
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from sklearn.base import clone
from threadpoolctl import threadpool_limits

import chemclust
from chemclust import quality


def command_line(description: str | None, **inputs: str) -> argparse.ArgumentParser:
    """A parser for some input files and then the output folder."""
    parser = argparse.ArgumentParser(description=description)
    for name, meaning in inputs.items():
        parser.add_argument(name, type=Path, help=meaning)
    parser.add_argument("out", type=Path, help="the folder for the tables and plots")
    return parser


def steps(first: float, last: float, step: float) -> list[float]:
    """A range with both its ends."""
    return (first + step * np.arange(round((last - first) / step) + 1)).round(6).tolist()


def run(estimator, data, truth, repeats: int = 1) -> dict[str, float]:
    """Fit, and report the ARI and the least CPU time, which other work on the machine hardly disturbs."""
    seconds = []
    for _ in range(repeats):
        # Fingerprints keep the index of their first search, so each fit gets new ones.
        is_packed = isinstance(data, chemclust.Fingerprints)
        fresh = chemclust.Fingerprints.from_packed(data.packed, data.n_bits) if is_packed else data
        with warnings.catch_warnings(action="ignore", category=chemclust.ChemclustWarning):
            start = time.process_time()
            labels = estimator.fit(fresh).labels_
            seconds.append(time.process_time() - start)
    return {
        "ari": quality.ari(truth, labels),
        "clusters": labels.max() + 1,
        "largest_share": np.bincount(labels[labels >= 0]).max(initial=0) / len(labels),
        "noise_share": (labels < 0).mean(),
        "cpu_seconds": min(seconds),
    }


def grid_search(name: str, estimator, data, truth, **grid: list) -> pd.DataFrame:
    """One row for each combination of the options in ``grid``."""
    rows = []
    for values in product(*grid.values()):
        options = dict(zip(grid, values, strict=True))
        rows.append({"method": name, **options, **run(clone(estimator).set_params(**options), data, truth)})
    return pd.DataFrame(rows)


def best(grid: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The first row with the highest ARI for each value of ``keys``."""
    grid = grid.reset_index(drop=True)
    return grid.loc[grid.groupby(list(keys), sort=False)["ari"].idxmax()]


def one_thread():
    """Keep BLAS's idle threads off the CPU clock."""
    return threadpool_limits(1)


def panels(rows: int, columns: int, **shared):
    figure = Figure(figsize=(3.3 * max(columns, 1.7), 2.9 * rows + 0.3), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def save(out: Path, name: str, result: pd.DataFrame | Figure, show: bool = False) -> None:
    out.mkdir(parents=True, exist_ok=True)
    if isinstance(result, Figure):
        result.savefig(out / f"{name}.png", dpi=90)
        return
    result.to_csv(out / f"{name}.csv", index=False)
    if show:
        print(name, result.to_string(index=False, float_format="{:.4g}".format), sep="\n", flush=True)
