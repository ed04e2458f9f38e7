"""From weighted edges to a spanning forest, its SciPy linkage matrix and its cuts."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from chemclust._base.arrays import Flags, Floats, Ints
from chemclust._base.errors import ChemclustError, option
from chemclust._ext import tree as ext


class Edges(NamedTuple):
    """Edges between rows, in int64 with ``first < second``. They rank by (length, first, second)."""

    first: Ints
    second: Ints
    lengths: Floats

    @classmethod
    def between(cls, rows: ArrayLike, other_rows: ArrayLike, lengths: ArrayLike) -> "Edges":
        """Edges whose ends come in any order. A single row or length stands for all."""
        a, b, weights = np.broadcast_arrays(
            np.asarray(rows, np.int64), np.asarray(other_rows, np.int64), lengths
        )
        return cls(np.minimum(a, b), np.maximum(a, b), weights.astype(np.float64))

    @classmethod
    def joined(cls, parts: Iterable["Edges"]) -> "Edges":
        """The edges of all the parts, one after another."""
        return cls(*map(np.concatenate, zip(cls.between([], [], []), *parts, strict=True)))

    @property
    def size(self) -> int:
        return len(self.lengths)

    def take(self, chosen: Ints | Flags | slice) -> "Edges":
        return Edges(self.first[chosen], self.second[chosen], self.lengths[chosen])

    def order(self) -> Ints:
        """The order that sorts the edges."""
        return np.lexsort((self.second, self.first, self.lengths))

    def sorted(self) -> "Edges":
        return self.take(self.order())


def grow(clusters: Ints, edges: Edges) -> tuple[Edges, Ints]:
    """Join ``clusters`` by the shortest of ``edges``, as Kruskal's method would.

    ``clusters`` names each row's cluster by its lowest row. Returns the edges that were needed, in
    no particular order, and the new clusters, named in the same way.
    """
    if edges.size and not 0 <= edges.first.min() <= edges.second.max() < len(clusters):
        raise IndexError("row out of range")
    parent = clusters.astype(np.int64)
    first, second = np.ascontiguousarray(edges.first), np.ascontiguousarray(edges.second)
    kept = ext.lightest(parent, first, second, np.ascontiguousarray(edges.lengths))
    while not np.array_equal(grandparent := parent[parent], parent):
        parent = grandparent
    return edges.take(kept), parent


def spanning_forest(n: int, edges: Edges) -> Edges:
    """The minimum spanning forest of ``edges`` among ``n`` rows, sorted."""
    return grow(np.arange(n), edges)[0].sorted()


def components(n: int, edges: Edges) -> Ints:
    """The lowest row of each row's connected component."""
    return grow(np.arange(n), edges)[1]


def linkage(tree: Edges) -> Floats:
    """SciPy's linkage matrix for the sorted edges of a tree that spans ``tree.size + 1`` rows."""
    if tree.size and not 0 <= tree.first.min() <= tree.second.max() <= tree.size:
        raise ValueError("the edges do not span their rows")
    merges = ext.linkage(np.ascontiguousarray(tree.first), np.ascontiguousarray(tree.second))
    merges[:, 2] = tree.lengths
    return merges


def cut_at(n: int, forest: Edges, height: float) -> Ints:
    """The components that the edges of at most ``height`` make."""
    return components(n, forest.take(forest.lengths <= height))


def cut_into(n: int, forest: Edges, n_clusters: int) -> Ints:
    """The components left when the last edges of a sorted forest are removed until there are ``n_clusters``.

    ``n`` counts every row that should get a cluster, whether or not an edge reaches it.
    """
    if n_clusters > n:
        raise ChemclustError(f"{option('n_clusters', n_clusters)} is more than the {n:,} rows to cluster")
    if n_clusters < n - forest.size:
        raise ChemclustError(
            f"{n - forest.size:,} clusters are still apart at this {option('radius')}, so "
            f"{option('n_clusters', n_clusters)} cannot be reached; raise either, or give only one of them"
        )
    return components(n, forest.take(slice(n - n_clusters)))
