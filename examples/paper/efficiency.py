"""Figures 2 and 3: of the rows that Baldi's bound lets through, the share that are neighbours."""

from itertools import product

import numpy as np
import pandas as pd
from experiment import command_line, panels, save
from scipy.stats import binom
from synthetic import generate

import chemclust

N_BITS = 1000
POPCOUNTS, FLIPS, PERCENTS = (50, 100, 250, 500), (0.01, 0.02, 0.05, 0.1), range(2, 100, 2)


def passes_bound(popcount: int, others: np.ndarray, percent: int) -> np.ndarray:
    """Whether popcounts alone allow a similarity of ``percent``; in integers, so that the edge is exact."""
    return 100 * np.minimum(popcount, others) >= percent * np.maximum(popcount, others)


def computed(popcount: int, flip: float, percents, n_bits: int = N_BITS) -> list[tuple[float, float]]:
    """P1, the chance that a noisy copy passes the bound, and P2, that it is a neighbour of its seed."""
    lost, gained = np.ogrid[: popcount + 1, : n_bits - popcount + 1]
    chance = binom.pmf(lost, popcount, flip) * binom.pmf(gained, n_bits - popcount, flip)
    return [
        (
            chance[passes_bound(popcount, popcount - lost + gained, percent)].sum(),
            chance[100 * (popcount - lost) >= percent * (popcount + gained)].sum(),
        )
        for percent in percents
    ]


def simulated(popcount: int, flip: float, percents, n_copies: int) -> list[tuple[float, float]]:
    """The same two as shares of ``n_copies`` generated rows, whose neighbours chemclust finds."""
    rows, _ = generate(1, 1 + n_copies, N_BITS, [popcount], flip)
    seed, copies = rows[:1], rows[1:]
    counts = np.bitwise_count(copies.packed).sum(axis=1, dtype=int)
    return [
        (
            passes_bound(popcount, counts, percent).mean(),
            len(chemclust.search(seed, copies, similarity=percent / 100)) / n_copies,
        )
        for percent in percents
    ]


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--copies", type=int, default=10_000, help="rows in each simulation")
    arguments = parser.parse_args()

    tables = []
    figure, (axes,) = panels(1, len(POPCOUNTS), sharey=True)
    for (ax, popcount), (colour, flip) in product(zip(axes, POPCOUNTS, strict=True), enumerate(FLIPS)):
        table = pd.DataFrame({"popcount": popcount, "flip": flip, "similarity": np.divide(PERCENTS, 100)})
        table[["p1", "p2"]] = computed(popcount, flip, PERCENTS)
        table[["p1_simulated", "p2_simulated"]] = simulated(popcount, flip, PERCENTS, arguments.copies)
        table["efficiency"] = table.p2 / table.p1
        table["efficiency_simulated"] = table.p2_simulated / table.p1_simulated
        tables.append(table)
        ax.plot("similarity", "efficiency", data=table, color=f"C{colour}", label=f"p = {flip}")
        ax.plot(table.similarity, table.efficiency_simulated, ".", color=f"C{colour}")
        ax.set(title=f"seed of {popcount} bits", xlabel="similarity s")
    axes[0].set_ylabel("P2 / P1")
    axes[-1].legend(title="lines computed,\ndots simulated")
    table = pd.concat(tables)
    save(arguments.out, "efficiency", table)
    save(arguments.out, "efficiency", figure)

    gaps = (table.efficiency - table.efficiency_simulated).abs()[table.p1_simulated >= 0.1]
    print(f"Where a tenth of the rows pass the bound, the simulation is off by at most {gaps.max():.3f}.")
    print("The highest similarity with P2 / P1 of at least 1/2:")
    print(table[table.efficiency >= 0.5].pivot_table("similarity", "flip", "popcount", "max"))


if __name__ == "__main__":
    main()
