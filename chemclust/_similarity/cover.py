"""Sphere exclusion: the step that CLASSIX's aggregation, Butina and Leader share."""

import numpy as np

from chemclust._base.arrays import Ints
from chemclust._base.progress import Advance, ignore, part
from chemclust._ext import graph as ext
from chemclust._similarity.pairs import Edges
from chemclust._similarity.space import Space

_FIRST_BLOCK = 2048
_MOST_EDGES = 1 << 23  # among the free rows of one block; the first block cannot have as many


def cover(space: Space, rows: Ints, radius: float, advance: Advance = ignore) -> Ints:
    """Go through ``rows`` in order: one that is still free becomes a centre and takes its free neighbours.

    Returns each row's centre, as a position in ``rows``.

    That is the same as giving each row to the earliest centre that covers it, which can be done for a
    whole block of rows at once, on every core. The rows that stay free are then settled among
    themselves, from their own neighbour graph. Blocks grow while that graph stays small.
    """
    n = len(rows)
    owner = np.empty(n, np.int32)
    centres = np.empty(0, np.int32)
    start, size = 0, _FIRST_BLOCK
    while start < n:
        stop = n if n - start < 1.25 * size else start + size
        share = (stop**2 - start**2) / n**2  # of all pairs
        outside = 2 * start / (stop + start)  # of those, the share with earlier blocks
        block = np.arange(start, stop, dtype=np.int32)
        earliest = space.join(rows[block], radius, (space, rows[centres])).earliest(
            part(advance, share * outside)
        )
        taken = earliest < len(centres)
        owner[block[taken]] = centres[earliest[taken]]
        free = block[~taken]
        inside = part(advance, share * (1 - outside))
        while (graph := space.join(rows[free], radius).stored(_MOST_EDGES, inside)) is None:
            keep = len(free) // 4  # the others go back, for the next block
            stop, free, inside = int(free[keep]), free[:keep], ignore
        own = cover_graph(len(free), Edges.joined(graph.parts))
        owner[free] = free[own]
        centres = np.concatenate([centres, free[own == np.arange(len(free))]])
        growth = 4 if graph.n < _MOST_EDGES // 32 else 2 if graph.n < _MOST_EDGES // 6 else 1
        start, size = stop, max(1, min((stop - start) * growth, max(n // 3, 8 * _FIRST_BLOCK)))
    return owner


def cover_graph(n_nodes: int, edges: Edges) -> Ints:
    """``cover`` for nodes 0, 1, 2, ... whose edges are known."""
    owner = np.empty(n_nodes, np.int32)
    ext.cover(edges, owner)
    return owner
