"""Measures of a clustering.

`ari` and `ami` compare labels with known classes. The other measures are called as
``f(X, labels, metric="tanimoto")``. ``X`` holds fingerprints, in any form that the estimators take,
or, under the ``"euclidean"`` or ``"manhattan"`` metric, numeric rows.

Rows labelled −2 (unusable) are always left out, and ``X`` may lack them. Noise (−1) is one more
label to `ari` and `ami`, is free of charge in `mcl`, and is left out by the rest.

A measure that needs all pairs of rows makes an estimate once there are more than ``sample`` rows
(`SAMPLE`, by default), and issues a `SamplingWarning`. ``random_state`` seeds the estimate, and
``sample=None`` gives the exact value. No measure holds a matrix of all distances.

Examples
--------
>>> from chemclust import quality
>>> round(quality.silhouette([[0], [1], [10], [11]], [0, 0, 1, 1], metric="euclidean"), 3)
0.9
"""

from chemclust.quality._agreement import ami, ari
from chemclust.quality._code_length import mcl
from chemclust.quality._cohesion import mean_distance, mean_similarity, variance_ratio
from chemclust.quality._neighbors import connectivity, neighbor_error, neighbor_purity
from chemclust.quality._sampling import SAMPLE, SamplingWarning
from chemclust.quality._separation import order_error, relative_margin, weakest_link
from chemclust.quality._silhouette import silhouette
from chemclust.quality._trees import cophenetic_correlation, tree_correlation

__all__ = [
    "SAMPLE",
    "SamplingWarning",
    "ami",
    "ari",
    "connectivity",
    "cophenetic_correlation",
    "mcl",
    "mean_distance",
    "mean_similarity",
    "neighbor_error",
    "neighbor_purity",
    "order_error",
    "relative_margin",
    "silhouette",
    "tree_correlation",
    "variance_ratio",
    "weakest_link",
]
