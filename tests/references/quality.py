"""The internal measures from their definitions. Each takes a matrix of distances and labels from 0."""

from collections import Counter
from itertools import combinations

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform
from sklearn.metrics import silhouette_score


def _pairs(d, labels, same):
    return [d[a, b] for a, b in combinations(range(len(d)), 2) if (labels[a] == labels[b]) == same]


def _neighbors(d, row):
    return sorted((other for other in range(len(d)) if other != row), key=lambda other: d[row, other])[:10]


def _grouped(labels):
    return [row for row, label in enumerate(labels) if (labels == label).sum() > 1]


def silhouette(d, labels):
    return silhouette_score(d, labels, metric="precomputed")


def mean_distance(d, labels):
    return np.mean(_pairs(d, labels, True))


def variance_ratio(d, labels):
    return np.mean(_pairs(d, labels, False)) / np.mean(_pairs(d, labels, True))


def weakest_link(d, labels):
    inside = [d[np.ix_(labels == label, labels == label)] for label in set(labels)]
    longest = max(linkage(squareform(part))[-1, 2] for part in inside if len(part) > 1)
    gap = min(_pairs(d, labels, False))
    return longest / gap if gap else np.inf


def connectivity(d, labels):
    return sum(
        1 / j
        for row in range(len(d))
        for j, other in enumerate(_neighbors(d, row), 1)
        if labels[other] != labels[row]
    )


def neighbor_error(d, labels):
    return np.mean(
        [Counter(labels[_neighbors(d, row)]).most_common(1)[0][0] != labels[row] for row in range(len(d))]
    )


def neighbor_purity(d, labels):
    return np.mean(
        [
            (labels[_neighbors(d, row)] == labels[row]).sum() / min(10, (labels == labels[row]).sum() - 1)
            for row in _grouped(labels)
        ]
    )


def order_error(d, labels):
    shares = []
    for row in _grouped(labels):
        own = (labels == labels[row]) & (np.arange(len(d)) != row)
        shares.append(np.mean(d[row, labels != labels[row]][:, None] < d[row, own]))
    return np.mean(shares)


def to_medoids(d, labels):
    """Each row's distance to each cluster's medoid."""
    clusters = [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]
    return d[:, [rows[d[np.ix_(rows, rows)].sum(axis=1).round(9).argmin()] for rows in clusters]]


def relative_margin(to_centres, labels):
    pairs = [(row[label], np.delete(row, label).min()) for row, label in zip(to_centres, labels, strict=True)]
    return np.mean([own / other for own, other in pairs if other])
