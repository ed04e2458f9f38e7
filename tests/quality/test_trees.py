import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform

from chemclust import quality
from chemclust._base.errors import ChemclustError
from tests.references.dense import as_index, distances, series

POINTS = np.random.default_rng(0).normal(size=(900, 2))
SINGLE = hierarchy.linkage(POINTS)


@pytest.mark.parametrize("method", ["single", "average", "centroid"])
def test_both_correlations_are_scipys_even_with_inversions(method):
    tree = hierarchy.linkage(POINTS, method)
    expected, heights = hierarchy.cophenet(tree, pdist(POINTS))
    assert quality.cophenetic_correlation(POINTS, tree, metric="euclidean") == pytest.approx(expected)
    expected = np.corrcoef(heights, hierarchy.cophenet(SINGLE))[0, 1]
    assert quality.tree_correlation(tree, SINGLE) == pytest.approx(expected)


def test_fingerprints():
    bits = series(0, 80, 65)
    pairs = squareform(distances(bits, "tanimoto"))
    tree = hierarchy.linkage(pairs, "average")
    assert quality.cophenetic_correlation(as_index(bits), tree) == pytest.approx(
        hierarchy.cophenet(tree, pairs)[0]
    )


def test_a_sample_keeps_the_heights_of_the_whole_tree():
    rows = np.sort(np.random.default_rng(3).choice(900, 100, replace=False))
    heights = squareform(squareform(hierarchy.cophenet(SINGLE))[np.ix_(rows, rows)])
    with pytest.warns(quality.SamplingWarning, match="100 of 900 rows"):
        found = quality.cophenetic_correlation(POINTS, SINGLE, metric="euclidean", sample=100, random_state=3)
    assert found == pytest.approx(np.corrcoef(heights, pdist(POINTS[rows]))[0, 1])


@pytest.mark.parametrize("n", [2, 5])
def test_constant_heights_have_no_correlation(n):
    tree = hierarchy.linkage(np.arange(n)[:, None] / 8)
    assert np.isnan(quality.tree_correlation(tree, tree))


@pytest.mark.parametrize("other", [SINGLE[:-1], SINGLE[::-1], SINGLE[:, :3], hierarchy.linkage(POINTS[:9])])
def test_a_tree_of_other_rows_or_no_tree_is_refused(other):
    with pytest.raises(ChemclustError, match="joins"):
        quality.tree_correlation(SINGLE, other)
    with pytest.raises(ChemclustError, match="joins"):
        quality.cophenetic_correlation(POINTS, other, metric="euclidean")
