"""The C on its own: free of warnings, and right on another CPU, under sanitizers and as standard C."""

import platform
import shutil
import subprocess
from pathlib import Path

import pytest

from chemclust._similarity import kernel

EXT = Path(__file__).parents[2] / "ext"
STRICT = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wvla", "-Werror"]
CROSS = "aarch64-linux-gnu-gcc"


def needs(*programs):
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


def run(*command, cwd=None):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, cwd=cwd, timeout=600)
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


@pytest.mark.skipif(platform.system() != "Linux", reason="the sanitizers' runtimes are only set up on Linux")
def test_under_the_address_and_undefined_behaviour_sanitizers(tmp_path):
    needs("gcc")
    program = checker(tmp_path, "gcc", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")
    assert run(program).split() == kernel.AVAILABLE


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
