"""Describe the extensions: each folder ``ext/NAME`` becomes the module ``chemclust._ext.NAME``."""

import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fused multiply-adds would make floating-point results depend on the CPU.
FLAGS = ["/O2", "/std:c11"] if sys.platform == "win32" else ["-O3", "-g0", "-std=c11", "-ffp-contract=off"]


def extension(wrapper: Path) -> Extension:
    folder = wrapper.parent
    return Extension(
        f"chemclust._ext.{folder.name}",
        sources=[path.as_posix() for path in [wrapper, *sorted(folder.glob("*.c"))]],
        depends=[path.as_posix() for path in sorted([*folder.glob("*.h"), *folder.parent.glob("*.h")])],
        include_dirs=[folder.as_posix()],
        extra_compile_args=FLAGS,
    )


setup(
    ext_modules=cythonize(
        [extension(wrapper) for wrapper in sorted(Path("ext").glob("*/*.pyx"))],
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "boundscheck": False, "wraparound": False},
    ),
    options={"build_ext": {"parallel": True}},
)
