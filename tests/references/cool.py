"""The grid, the code length and COOL from their definitions, comparing all pairs and all selections."""

import math
from itertools import product

import numpy as np
from scipy.sparse.csgraph import connected_components

from tests.references.dense import distances


def components(points, rows, level, gray):
    """The components among ``rows`` of points in [0, 1], each as (its rows, its cost)."""
    cells, halves = (np.maximum(np.ceil(points[rows] * 2.0**k) - 1, 0) for k in (level, level + 1))
    linked = (abs(halves[:, None] - halves) <= 1 if gray else cells[:, None] == cells).all(axis=2)
    n, labels = connected_components(linked)
    return [
        (
            np.array(rows)[labels == c].tolist(),
            level * points.shape[1] * len(np.unique(cells[labels == c], axis=0)),
        )
        for c in range(n)
    ]


def mcl(points, labels, gray):
    active, total = list(range(len(points))), 0
    for level in range(1, 32):
        for rows, cost in components(points, active, level, gray):
            if len({labels[row] for row in rows}) == 1:
                total += cost if labels[rows[0]] != -1 else 0
                active = [row for row in active if row not in rows]
        if not active:
            return total
    return math.inf


def cool(points, n_clusters, min_pts, gray):
    """Returns the labels, their code length and the last level."""
    everything = list(range(len(points)))

    def candidates(rows, level):
        return [found for found in components(points, rows, level, gray) if len(found[0]) >= min_pts]

    counts = [0]
    while counts[-1] < n_clusters and len(counts) < 32:
        counts.append(len(candidates(everything, len(counts))))
    last, n_clusters = counts.index(max(counts)), min(n_clusters, max(counts))

    def selections(siblings, level):
        ways = []
        for rows, cost in siblings:
            children = candidates(rows, level + 1) if level < last else []
            ways.append(
                [[(rows[0], level, cost, rows)], *(selections(children, level + 1) if children else [])]
            )
        return [sorted(member for way in choice for member in way) for choice in product(*ways)]

    allowed = [chosen for chosen in selections(candidates(everything, 1), 1) if len(chosen) >= n_clusters]
    best = min(allowed, key=lambda chosen: (sum(member[2] for member in chosen), len(chosen), chosen))
    labels = np.full(len(points), -1)
    for number, (*_, rows) in enumerate(best):
        labels[rows] = number
    return labels, sum(member[2] for member in best), last


def project(bits, n_components, n_landmarks):
    """Through scikit-learn's kernel PCA, whose axes may point the other way. No row may be empty."""
    from sklearn.decomposition import KernelPCA

    distinct, inverse = np.unique(bits, axis=0, return_inverse=True)
    m = min(n_landmarks, len(distinct))
    landmarks = [i * len(distinct) // m for i in range(m)]
    similarities = 1 - distances(distinct, "tanimoto")[:, landmarks]
    pca = KernelPCA(n_components, kernel="precomputed", eigen_solver="dense").fit(similarities[landmarks])
    points = pca.transform(similarities)
    return (points / np.linalg.norm(points, axis=1, keepdims=True))[inverse.ravel()]
