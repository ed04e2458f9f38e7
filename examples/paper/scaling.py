"""Figures 4 to 6: time against the number of rows, the spread of their popcounts, and their length."""

import pandas as pd
from experiment import command_line, one_thread, panels, run, save, steps
from synthetic import generate

import chemclust

N_CLUSTERS = 10


def measure(value: int, radius: float, rows, truth, rivals=(chemclust.DBSCAN,)) -> list[dict]:
    options = {"radius": radius, "min_pts": 5, "n_jobs": 1}
    results = {"CLASSIX": run(chemclust.Classix(merge_scale=1.5, **options), rows, truth, repeats=3)}
    results |= {rival.__name__: run(rival(**options), rows, truth) for rival in rivals}
    return [{"value": value, "method": method, **result} for method, result in results.items()]


def by_size(largest: int, most_for_rivals: int):
    for n in (largest // 20, largest // 10, largest // 5, largest // 2, largest):
        # Every cluster is a clique, so the neighbour graph of DBSCAN and OPTICS is quadratic.
        rivals = (chemclust.DBSCAN, chemclust.OPTICS) if n <= most_for_rivals else ()
        yield from measure(n, 0.4, *generate(N_CLUSTERS, n // N_CLUSTERS, 1000), rivals)


def by_separability(n: int):
    for step in range(10):
        popcounts = [50 + step * cluster for cluster in range(N_CLUSTERS)]
        yield from measure(step, 0.35, *generate(N_CLUSTERS, n // N_CLUSTERS, 2000, popcounts))


def by_dimension(n: int):
    for n_bits in steps(500, 5000, 500):
        yield from measure(n_bits, 0.4, *generate(N_CLUSTERS, n // N_CLUSTERS, n_bits))


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--largest", type=int, default=100_000, help="most rows; the fixed size is a tenth")
    parser.add_argument("--rivals", type=int, default=20_000, help="most rows for DBSCAN and OPTICS")
    arguments = parser.parse_args()
    if arguments.largest < 1000:
        parser.error("--largest must be at least 1000")

    experiments = [
        ("size", "rows", by_size(arguments.largest, arguments.rivals)),
        ("separability", "popcount step between seeds", by_separability(arguments.largest // 10)),
        ("dimension", "bits", by_dimension(arguments.largest // 10)),
    ]
    figure, (axes,) = panels(1, 3, sharey=True)
    for ax, (name, label, results) in zip(axes, experiments, strict=True):
        table = pd.DataFrame(results)
        save(arguments.out, name, table.rename(columns={"value": name}), show=True)
        for method, rows in table.groupby("method", sort=False):
            ax.semilogy(rows.value, rows.cpu_seconds, "o-", markersize=4, label=method)
        ax.set(title=name.capitalize(), xlabel=label)
    axes[0].set_ylabel("CPU seconds, one thread")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    save(arguments.out, "scaling", figure)


if __name__ == "__main__":
    with one_thread():
        main()
