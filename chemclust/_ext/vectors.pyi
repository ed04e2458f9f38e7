from chemclust._base.arrays import Floats, Ints

TILE: int

def within(
    queries: Floats,
    tiles: Floats,
    n_targets: int,
    euclidean: bool,
    radius: float,
    triangle: bool,
    jobs: Ints,
    query: Ints,
    target: Ints,
    distance: Floats,
) -> tuple[int, int]: ...
def nearest(
    queries: Floats, tiles: Floats, names: Ints, euclidean: bool, distance: Floats, found: Ints
) -> None: ...
def paired(a: Floats, b: Floats, euclidean: bool, distance: Floats) -> None: ...
