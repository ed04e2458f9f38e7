"""The other tools, each set up to do the same work as chemclust. Each function returns what to time."""

import contextlib
import io
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

Work = Callable[[], object]


def unpacked(packed: Any) -> Any:
    return np.unpackbits(packed, axis=1, bitorder="little")


def bit_vectors(packed: Any) -> list[Any]:
    from rdkit import DataStructs

    return [DataStructs.CreateFromBinaryText(row.tobytes()) for row in packed]


def bitbirch(packed: Any) -> Work:
    import bblean

    return lambda: bblean.BitBirch(threshold=0.3, branching_factor=254).fit(packed).get_assignments()


def classix_tanimoto(packed: Any) -> Work:
    """Radius 0.35, scale 1.25 and min_pts 50. That package reads a Tanimoto radius as a similarity."""
    import classix

    bits = unpacked(packed)
    options = {"radius": 0.65, "mergeScale": 0.4375 / 0.65, "minPts": 50}
    return _silent(lambda: classix.CLASSIX(metric="tanimoto", verbose=0, **options).fit(bits))


def classix_numeric(values: Any, metric: str, radius: float, min_pts: int) -> Work:
    import classix

    options = {"radius": radius, "mergeScale": 1.5, "minPts": min_pts}
    return _silent(lambda: classix.CLASSIX(metric=metric, verbose=0, **options).fit(values))


def chalcedon_butina(packed: Any, radius: float) -> Work:
    import chalcedon

    bits = unpacked(packed)
    return _silent(lambda: chalcedon.butina_cluster(bits, cutoff=radius))


def rdkit_butina(packed: Any, radius: float) -> Work:
    from rdkit.DataStructs import BulkTanimotoSimilarity
    from rdkit.ML.Cluster.Butina import ClusterData

    vectors = bit_vectors(packed)

    def work() -> object:
        distances = []
        for i in range(1, len(vectors)):
            distances.extend(BulkTanimotoSimilarity(vectors[i], vectors[:i], returnDistance=True))
        return ClusterData(distances, len(vectors), radius, isDistData=True)

    return work


def rdkit_leader(packed: Any, radius: float) -> Work:
    from rdkit.SimDivFilters.rdSimDivPickers import LeaderPicker

    vectors = bit_vectors(packed)
    return lambda: LeaderPicker().LazyBitVectorPick(vectors, len(vectors), radius)


def rdkit_maxmin(packed: Any, n: int, first: int) -> Work:
    from rdkit.SimDivFilters.rdSimDivPickers import MaxMinPicker

    vectors = bit_vectors(packed)
    return lambda: MaxMinPicker().LazyBitVectorPick(vectors, len(vectors), n, [first])


def sklearn_dbscan(packed: Any, radius: float) -> Work:
    from sklearn.cluster import DBSCAN

    bits = unpacked(packed).astype(bool)
    return lambda: DBSCAN(radius, min_samples=5, metric="jaccard").fit(bits)


def fpsim2(smiles: list[str], kind: str, **parameters: int) -> Any:
    """An engine with the fingerprints of ``smiles`` loaded."""
    from FPSim2 import FPSim2Engine
    from FPSim2.io import create_db_file

    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "library.h5")
        create_db_file([[text, k + 1] for k, text in enumerate(smiles)], path, "smiles", kind, parameters)
        return FPSim2Engine(path)


def fpsim2_matrix(engine: Any, similarity: float) -> Work:
    return _silent(lambda: engine.symmetric_distance_matrix(similarity, n_workers=2))


def _silent(work: Work) -> Work:
    def quietly() -> object:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            return work()

    return quietly
