"""Algorithm 2 of the paper: clusters of noisy copies of random bit vectors."""

from collections.abc import Sequence

import numpy as np

import chemclust


def generate(
    n_clusters: int,
    cluster_size: int,
    n_bits: int,
    popcounts: Sequence[int] | None = None,
    flip: float | None = None,
    random_state: int = 0,
) -> tuple[chemclust.Fingerprints, np.ndarray]:
    """Fingerprints and their true labels. Each cluster is its seed vector, followed by copies of it.

    A seed has each bit with probability 1/2, or else exactly its entry of ``popcounts``. A copy has
    each bit flipped with probability ``flip``, by default a tenth of the seed's share of set bits.
    """
    rng = np.random.default_rng(random_state)
    if popcounts is None:
        popcounts = rng.binomial(n_bits, 0.5, n_clusters).tolist()
    clusters = []
    for _, popcount in zip(range(n_clusters), popcounts, strict=True):
        seed = rng.permutation(n_bits) < popcount
        flips = rng.random((cluster_size, n_bits)) < (0.1 * popcount / n_bits if flip is None else flip)
        flips[0] = False
        clusters.append(np.packbits(seed ^ flips, axis=1, bitorder="little"))
    fingerprints = chemclust.Fingerprints.from_packed(np.concatenate(clusters), n_bits)
    return fingerprints, np.repeat(np.arange(n_clusters), cluster_size)
