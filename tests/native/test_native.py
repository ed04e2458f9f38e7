"""The C on its own: free of warnings, and right on another CPU, under sanitizers and as standard C."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from chemclust._similarity import kernel

EXT = Path(__file__).parents[2] / "ext"
STRICT = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wvla", "-Werror"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
CROSS = "aarch64-linux-gnu-gcc"

linux = pytest.mark.skipif(platform.system() != "Linux", reason="the sanitizers are only set up on Linux")


def needs(*programs):
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


def run(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def checker(folder, compiler, *flags):
    sources = [Path(__file__).with_name("check_kernels.c"), *(EXT / "tanimoto").glob("*.c")]
    run(compiler, *STRICT, *flags, "-I", EXT / "tanimoto", *sources, "-o", folder / "check")
    return folder / "check"


@pytest.mark.parametrize("compiler", ["gcc", "clang", CROSS])
def test_all_the_c_compiles_without_warnings(compiler, tmp_path):
    needs(compiler)
    sources = sorted(EXT.glob("*/*.c"))
    assert len(sources) > 10
    run(compiler, *STRICT, "-O2", "-c", *sources, cwd=tmp_path)


def test_neon_under_an_emulator(tmp_path):
    needs(CROSS, "qemu-aarch64")
    assert run("qemu-aarch64", checker(tmp_path, CROSS, "-O3", "-static")).split() == ["neon", "portable"]


@linux
def test_the_tanimoto_kernels_under_the_sanitizers(tmp_path):
    needs("gcc")
    assert run(checker(tmp_path, "gcc", "-O1", *SANITIZERS)).split() == kernel.AVAILABLE


def build_sanitized(wrapper, folder):
    """The module of a Cython wrapper, with the sanitizers in its kernels alone."""
    generated = folder / f"{wrapper.stem}.c"
    cython = [sys.executable, "-m", "cython", "-3", "-X", "boundscheck=False,wraparound=False"]
    run(*cython, "--module-name", f"chemclust._ext.{wrapper.stem}", wrapper, "-o", generated)
    gcc = ["gcc", "-fPIC", "-ffp-contract=off", "-I", wrapper.parent, "-I", sysconfig.get_path("include")]
    run(*gcc, "-c", generated, cwd=folder)
    sources = [generated.with_suffix(".o"), *wrapper.parent.glob("*.c")]
    run(*gcc, *SANITIZERS, "-O1", "-shared", *sources, "-o", generated.with_suffix(".so"))


@linux
def test_the_other_kernels_pass_their_own_tests_under_the_sanitizers(tmp_path):
    needs("gcc")
    for wrapper in EXT.glob("*/*.pyx"):
        if wrapper.stem != "tanimoto":
            build_sanitized(wrapper, tmp_path)
    # The C++ library too, or the sanitizer cannot pass on the exceptions of libraries that load later.
    runtimes = [run("gcc", f"-print-file-name={name}").strip() for name in ("libasan.so", "libstdc++.so.6")]
    environment = {
        "SANITIZED_MODULES": str(tmp_path),
        "LD_PRELOAD": " ".join(runtimes),
        "ASAN_OPTIONS": "detect_leaks=0",  # Python keeps memory until it ends
        "CHEMCLUST_TEST_DATA": "",
    }
    # The tests that set a kernel against a slow reference.
    words = "definition plain_method _kernels_agree optics forest numeric_aggr silhouette_kernel tuples"
    folders = [f"tests/{name}" for name in ("similarity", "algorithms", "quality")]
    command = [sys.executable, "-m", "pytest", "-qs", "-p", "tests.native.sanitized", *folders]
    said = run(*command, "-k", " or ".join(words.split()), cwd=EXT.parent, env=os.environ | environment)
    assert " passed" in said


def test_as_clang_optimises_it(tmp_path):
    needs("clang")
    assert run(checker(tmp_path, "clang", "-O3")).split() == kernel.AVAILABLE


def test_with_no_compiler_extension(tmp_path):
    needs("cc")
    assert run(checker(tmp_path, "cc", "-O3", "-DCC_STANDARD_C")).split() == ["portable"]


@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs a compiler for x86-64")
def test_older_x86_cpus_get_a_kernel_that_they_can_run(tmp_path):
    needs("gcc", "qemu-x86_64")
    assert run("qemu-x86_64", "-cpu", "qemu64", checker(tmp_path, "gcc", "-O1", "-static")).split() == [
        "portable"
    ]
