"""A pytest plugin that puts the extension modules in ``SANITIZED_MODULES`` before the installed ones."""

import importlib
import os
from pathlib import Path

from chemclust import _ext

FOLDER = Path(os.environ["SANITIZED_MODULES"])
_ext.__path__.insert(0, str(FOLDER))
for path in FOLDER.glob("*.so"):
    assert importlib.import_module(f"chemclust._ext.{path.stem}").__file__ == str(path)
