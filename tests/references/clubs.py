"""CLUBS straight from its definition: every cut and every merge is tried and its SSQ recomputed."""

from itertools import combinations

import numpy as np


def clubs(points, n_clusters=None, power=0.8, oversplit=4):
    """Returns the labels, the SSQ and the number of leaves."""

    def ssq(rows):
        return ((points[rows] - points[rows].mean(axis=0)) ** 2).sum()

    def first_best(options, value):
        values = [value(option) for option in options]
        return next((o, v) for o, v in zip(options, values, strict=True) if v >= max(values) - eps)

    everything = list(range(len(points)))
    average, eps = ssq(everything) / len(points), 1e-12 * ssq(everything)

    leaves = [everything]
    while not (n_clusters and len(leaves) == oversplit * n_clusters):
        splittable = [leaf for leaf in sorted(leaves) if ssq(leaf) > eps]
        if not splittable:
            break
        leaf, whole = first_best(splittable, ssq)
        cuts = [
            ([row for row in leaf if column[row] <= value], [row for row in leaf if column[row] > value])
            for column in points.T
            for value in np.unique(column[leaf])[:-1]
        ]
        sides, less = first_best(cuts, lambda cut: -ssq(cut[0]) - ssq(cut[1]))
        if not n_clusters and whole + less <= average ** (1 / power) + eps:
            break
        leaves.remove(leaf)
        leaves += sides

    clusters = sorted(leaves)
    while len(clusters) > (n_clusters or 1):
        (a, b), saving = first_best(
            list(combinations(clusters, 2)), lambda p: ssq(p[0]) + ssq(p[1]) - ssq(p[0] + p[1])
        )
        if not n_clusters and -saving > average + eps:
            break
        clusters = sorted([rows for rows in clusters if rows not in (a, b)] + [sorted(a + b)])

    labels = np.empty(len(points), int)
    for number, rows in enumerate(clusters):
        labels[rows] = number
    return labels, sum(map(ssq, clusters)), len(leaves)
