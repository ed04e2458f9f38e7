"""Exact, deterministic and explainable clustering of molecules.

The names in ``__all__`` are the whole public interface. Each is imported on first use, so that
``import chemclust`` loads no heavy library.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from chemclust._base.errors import ChemclustError, ChemclustWarning
from chemclust._base.version import VERSION as __version__

if _TYPE_CHECKING:
    from chemclust import quality
    from chemclust._estimators.classix import Classix
    from chemclust._estimators.density import DBSCAN, OPTICS
    from chemclust._estimators.linkage import LSHLink, SingleLink
    from chemclust._estimators.spheres import Butina, Leader
    from chemclust._estimators.splitting import Clubs, Cool, GCool
    from chemclust._library.api import fingerprint, read
    from chemclust._similarity.fingerprints import Fingerprints
    from chemclust._workflows.cluster import cluster
    from chemclust._workflows.compare import compare, sweep
    from chemclust._workflows.pick import pick
    from chemclust._workflows.result import Explanation, Result, load
    from chemclust._workflows.search import neighbors, search
    from chemclust._workflows.split import split

__all__ = [
    "DBSCAN",
    "OPTICS",
    "Butina",
    "ChemclustError",
    "ChemclustWarning",
    "Classix",
    "Clubs",
    "Cool",
    "Explanation",
    "Fingerprints",
    "GCool",
    "LSHLink",
    "Leader",
    "Result",
    "SingleLink",
    "__version__",
    "cluster",
    "compare",
    "fingerprint",
    "load",
    "neighbors",
    "pick",
    "quality",
    "read",
    "search",
    "split",
    "sweep",
]

_MODULES = {
    "_estimators.classix": ["Classix"],
    "_estimators.density": ["DBSCAN", "OPTICS"],
    "_estimators.linkage": ["LSHLink", "SingleLink"],
    "_estimators.spheres": ["Butina", "Leader"],
    "_estimators.splitting": ["Clubs", "Cool", "GCool"],
    "_library.api": ["fingerprint", "read"],
    "_similarity.fingerprints": ["Fingerprints"],
    "_workflows.cluster": ["cluster"],
    "_workflows.compare": ["compare", "sweep"],
    "_workflows.pick": ["pick"],
    "_workflows.result": ["Explanation", "Result", "load"],
    "_workflows.search": ["neighbors", "search"],
    "_workflows.split": ["split"],
}

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "quality":
            return _import_module("chemclust.quality")
        for module, names in _MODULES.items():
            if name in names:
                return getattr(_import_module(f"chemclust.{module}"), name)
        raise AttributeError(f"module 'chemclust' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(__all__)
