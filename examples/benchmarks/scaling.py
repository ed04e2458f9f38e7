"""Time ``Classix().fit`` from the packed array at growing sizes, beside BitBirch, with peak memory.

Each run has a process of its own, which loads the array and then starts its clock. Give a store
(from ``chemclust fingerprint``) as the input to skip making the fingerprints.
"""

import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import peers
from harness import Results, arguments, command, seconds, with_kernel

import chemclust

SIZES = (16_000, 160_000, None)


def child(array: str, who: str, report: str) -> None:
    packed = np.load(array)
    if who == "bitbirch":
        work = peers.bitbirch(packed)
    else:
        kernel, n_jobs = who.split(":")
        model = chemclust.Classix(n_jobs=int(n_jobs))
        work = with_kernel(kernel, lambda: model.fit(chemclust.Fingerprints.from_packed(packed)))
    Path(report).write_text(str(seconds(work, 3, 5)))


def measured(array: Path, who: str) -> tuple[float, float]:
    report = array.with_suffix(".txt")
    megabytes = command(sys.executable, __file__, "--child", array, who, report)[1]
    return float(report.read_text()), megabytes


def main() -> None:
    options = arguments(__doc__, ["sizes", "threads", "kernels"]).parse_args()
    results, packed = Results(options.csv), chemclust.fingerprint(options.input, errors="skip").packed
    best, *others = results.kernels
    with tempfile.TemporaryDirectory() as folder:
        array = Path(folder) / "packed.npy"
        for size in SIZES if "sizes" in options.only else SIZES[-1:]:
            np.save(array, packed[:size])
            ours, megabytes = measured(array, f"{best}:-1")
            theirs, their_megabytes = measured(array, "bitbirch") if "sizes" in options.only else (None, None)
            results.add(f"{len(packed[:size]):,} rows", ours, "BitBirch", theirs, megabytes, their_megabytes)
        if "threads" in options.only:
            results.add(
                "two threads", measured(array, f"{best}:2")[0], "one", measured(array, f"{best}:1")[0]
            )
        for kernel in others if "kernels" in options.only else ():
            results.add(kernel, measured(array, f"{kernel}:-1")[0], "BitBirch", theirs)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    child(*sys.argv[2:]) if sys.argv[1:2] == ["--child"] else main()
