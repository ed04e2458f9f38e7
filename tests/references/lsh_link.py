"""LSH-link with whole keys, dictionaries for buckets and a matrix of distances."""

import math
from itertools import count

from tests.references.dense import distances


def mix(z):
    z = (z + 0x9E3779B97F4A7C15) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def draw(seed, *counters):
    z = mix(seed)
    for counter in counters:
        z = mix(z + counter)
    return z


def lsh_link(
    rows,
    radius,
    random_state,
    ratio,
    n_tables,
    n_cuts=None,
    start_radius=0.2,
    miss=0.01,
    noise_threshold=None,
):
    """Returns the sorted (length, row, row, phase) of the edges, the rows kept, and the densities."""
    (n, d), is_bits = rows.shape, rows.dtype == bool
    distance = distances(rows, "tanimoto" if is_bits else "euclidean")
    shifted = None if is_bits else rows - rows.min(axis=0)
    top = 1 if is_bits else shifted.max() * math.sqrt(d)

    def phases():
        r, cuts = (start_radius, 0) if is_bits else (d * top / (2 * (n_cuts + d)), n_cuts)
        for t in count():
            last = radius is not None and r >= radius
            r = radius if last else r
            if r >= top:
                yield t, r, 0
            else:
                yield (
                    t,
                    r,
                    int(
                        min(256, math.log(1 - miss ** (1 / n_tables)) / math.log(1 - r)) if is_bits else cuts
                    ),
                )
            if last:
                return
            r, cuts = r * ratio, cuts / ratio

    def key_values(t, j, m):
        if is_bits:
            order = sorted(range(d), key=lambda bit: draw(random_state, 0, t, j, m, bit))
            return rows[:, order].argmax(axis=1)
        threshold = (draw(random_state, 2, t, j, m) >> 11) * 2**-53 * shifted.max()
        return shifted[:, draw(random_state, 1, t, j, m) % d] > threshold

    def buckets(t, k, members):
        for j in range(n_tables if k else 1):
            values, table = [key_values(t, j, m) for m in range(k)], {}
            for row in members:
                table.setdefault(tuple(value[row] for value in values), []).append(row)
            yield from table.values()

    kept, density = list(range(n)), None
    if noise_threshold:
        t, r, k = next(phases())
        met = [
            (a, b) for bucket in buckets(t, k, kept) for a in bucket for b in bucket if distance[a, b] <= r
        ]
        density = [sum(a == row for a, _ in met) for row in range(n)]
        kept = sorted({a for a, b in met if density[b] >= noise_threshold})

    cluster = {row: next(other for other in kept if distance[row, other] == 0) for row in kept}
    edges = [(0.0, cluster[row], row, -1) for row in kept if cluster[row] != row]
    cluster = {row: row for row in kept if cluster[row] == row}
    for t, r, k in phases():
        if len(set(cluster.values())) <= 1:
            break
        candidates = set()
        for bucket in buckets(t, k, cluster):
            lowest = {cluster[row]: row for row in reversed(bucket)}
            pairs = [(a, b) for a in bucket for b in lowest.values() if cluster[a] != cluster[b]]
            candidates |= {(distance[a, b], min(a, b), max(a, b)) for a, b in pairs if distance[a, b] <= r}
        for length, a, b in sorted(candidates):
            if cluster[a] != cluster[b]:
                edges.append((length, a, b, t))
                cluster = {row: cluster[a] if own == cluster[b] else own for row, own in cluster.items()}
    return sorted(edges), kept, density
