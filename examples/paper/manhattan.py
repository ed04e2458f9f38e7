"""Table 3, or with --umap Table 4 and Figures 7 to 9: grid searches under the Manhattan distance."""

import numpy as np
import pandas as pd
from experiment import best, command_line, grid_search, one_thread, panels, run, save, steps
from sklearn.datasets import load_digits, load_iris
from sklearn.preprocessing import scale

import chemclust

ESTIMATORS = {
    "DBSCAN": chemclust.DBSCAN(metric="manhattan", n_jobs=1),
    "OPTICS": chemclust.OPTICS(metric="manhattan", n_jobs=1),
    "CLASSIX": chemclust.Classix(merge_scale=1.5, metric="manhattan", n_jobs=1),
}

# The first, the last and the step of each radius, in the order of ESTIMATORS.
TABLE_3 = {
    "Iris": [(0.25, 5, 0.25), (0.1, 2, 0.1), (0.005, 0.1, 0.005)],
    "Banknote": [(0.05, 1.05, 0.05), (1, 2.5, 0.05), (0.005, 0.1, 0.005)],
}
TABLE_4 = {
    "Iris": [(0.1, 0.5, 0.025)] * 3,
    "Banknote": [(0.1, 0.5, 0.025)] * 3,
    "Digits": [(0.1, 1, 0.025), (0.1, 3, 0.025), (0.01, 0.1, 0.005)],
}


def min_pts_range(data_set: str, method: str, umap: bool) -> list[float]:
    if umap:  # The paper starts at 0, which is read as the least value that makes sense.
        return [2 if method == "OPTICS" else 1, *steps(5, 50, 5)]
    return steps(5, 100 if (data_set, method) == ("Banknote", "CLASSIX") else 50, 5)


def embed(points: np.ndarray, random_state: int) -> np.ndarray:
    from umap import UMAP

    return UMAP(n_components=2, metric="manhattan", random_state=random_state, n_jobs=1).fit_transform(points)


def main() -> None:
    parser = command_line(__doc__, banknote="the banknote CSV: a header, four features and the class")
    parser.add_argument("--umap", action="store_true", help="embed in two dimensions first; needs umap-learn")
    parser.add_argument("--seed", type=int, default=0, help="UMAP's seed")
    arguments = parser.parse_args()

    banknote = pd.read_csv(arguments.banknote).to_numpy()
    data_sets = {
        "Iris": load_iris(return_X_y=True),
        "Banknote": (banknote[:, :-1], banknote[:, -1].astype(int)),
        "Digits": load_digits(return_X_y=True),
    }
    name, plan = ("table4", TABLE_4) if arguments.umap else ("table3", TABLE_3)
    figure, axes = panels(len(plan), 1 + len(ESTIMATORS), subplot_kw={"xticks": [], "yticks": []})
    grids, winners = [], []
    for (data_set, radii), (first, *others) in zip(plan.items(), axes, strict=True):
        points, truth = data_sets[data_set]
        points = embed(points, arguments.seed) if arguments.umap else scale(points)
        draw(first, points, truth, f"{data_set}: true classes")
        for (method, estimator), radius, ax in zip(ESTIMATORS.items(), radii, others, strict=True):
            min_pts = min_pts_range(data_set, method, arguments.umap)
            grid = grid_search(method, estimator, points, truth, radius=steps(*radius), min_pts=min_pts)
            grids.append(grid.assign(data=data_set))
            (options,) = best(grid, "method")[["radius", "min_pts"]].to_dict("records")
            result = run(estimator.set_params(**options), points, truth, repeats=5)
            winners.append({"data": data_set, "method": method, **options, **result})
            draw(ax, points, estimator.labels_, f"{method}, ARI {result['ari']:.2f}")
    save(arguments.out, f"{name}_grid", pd.concat(grids))
    save(arguments.out, name, pd.DataFrame(winners), show=True)
    save(arguments.out, name, figure)


def draw(ax, points: np.ndarray, labels: np.ndarray, title: str) -> None:
    """The first two columns, with noise in black."""
    ax.scatter(*points[:, :2].T, s=4, c=["black" if label < 0 else f"C{label % 10}" for label in labels])
    ax.set_title(title)


if __name__ == "__main__":
    with one_thread():
        main()
