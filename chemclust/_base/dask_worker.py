"""What runs on a Dask worker: a cache of the large shared objects, and the call of one task."""

import pickle
import threading
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from chemclust._base import version
from chemclust._base.errors import ChemclustError


class Cached(NamedTuple):
    """Stands in for a shared object that the worker should have."""

    key: str


class Missing(NamedTuple):
    """A task's answer when its worker is new, or has lost its cache."""

    address: str
    keys: list[str]


class _Entry:
    """Unpickled by the first task that needs it, since the worker's event loop must not wait for that."""

    def __init__(self, payload: bytearray) -> None:
        self._payload: bytearray | None = payload
        self._lock = threading.Lock()

    def get(self) -> Any:
        with self._lock:
            if self._payload is not None:
                self._value, self._payload = pickle.loads(self._payload), None
            return self._value


_cache: dict[str, _Entry] = {}
_arriving: dict[str, bytearray] = {}


def store(key: str, size: int, start: int, piece: bytes) -> None:
    """Take the piece at ``start`` of a pickle of ``size`` bytes. One that came with a gap is not kept."""
    payload = _arriving.pop(key, bytearray())
    del payload[start:]
    if len(payload) == start:
        payload += piece
        if len(payload) == size:
            _cache[key] = _Entry(payload)
        else:
            _arriving[key] = payload


def evict(keys: Iterable[str]) -> None:
    for key in keys:
        _cache.pop(key, None)
        _arriving.pop(key, None)


def software() -> dict[str, str]:
    """The versions that must be the same everywhere, for the results to be."""
    import rdkit

    return {"chemclust": version.VERSION, "RDKit": rdkit.__version__}


def check_software(address: str, found: dict[str, str], expected: dict[str, str]) -> None:
    for name, wanted in expected.items():
        if found.get(name) != wanted:
            raise ChemclustError(
                f"the Dask worker {address} has {name} {found.get(name)}, but this machine has {wanted}; "
                "install the same version on every worker"
            )


def call(function: Callable[..., Any], shared: list[Any], expected: dict[str, str], task: Any) -> Any:
    """Run one task. Versions are checked here too, as a worker may join at any time."""
    from distributed import get_worker

    address = get_worker().address
    check_software(address, software(), expected)
    entries = {each.key: _cache.get(each.key) for each in shared if isinstance(each, Cached)}
    held = {key: entry for key, entry in entries.items() if entry is not None}
    if len(held) < len(entries):
        return Missing(address, [key for key in entries if key not in held])
    return function(*(held[each.key].get() if isinstance(each, Cached) else each for each in shared), task)
