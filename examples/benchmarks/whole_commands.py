"""Time whole commands, from starting Python to the written file, with their peak memory.

"reading" wants a large file with a SMILES in the first column and one header line; the others
take any input.
"""

import gzip
import json
import sys
import tempfile
from itertools import islice
from pathlib import Path

from harness import CHEMCLUST, Results, arguments, command, seconds

PLAIN = [sys.executable, Path(__file__).with_name("plain_rdkit.py")]
METHODS = "classix butina leader dbscan optics hdbscan single-link lsh-link clubs cool gcool kmeans birch"


def first_smiles(source: Path, n: int, target: Path) -> Path:
    with (gzip.open if source.suffix == ".gz" else open)(source, "rt") as file:
        target.write_text(
            "".join(line.replace(",", " ").split()[0] + "\n" for line in islice(file, 1, n + 1))
        )
    return target


def ours(results: Results, work: str, *words: object) -> float:
    taken, megabytes = command(*CHEMCLUST, *words)
    results.add(work, taken, megabytes=megabytes)
    return taken


def reading(source: Path, folder: Path, results: Results) -> None:
    from rdkit import Chem

    smiles, sdf = first_smiles(source, 100_000, folder / "in.smi"), folder / "in.sdf"
    with Chem.SDWriter(str(sdf)) as writer:
        for line in smiles.read_text().splitlines():
            molecule = Chem.MolFromSmiles(line)
            molecule.AddConformer(Chem.Conformer(molecule.GetNumAtoms()))  # laying it out would take minutes
            molecule.GetConformer().Set3D(False)
            writer.write(molecule)
    for path in (smiles, sdf):
        # In turns, so that a busy spell on the machine does not fall on one side alone.
        turns = [
            (command(*CHEMCLUST, "cluster", path, "-o", folder / "out.csv"), command(*PLAIN, path))
            for _ in range(3)
        ]
        (taken, megabytes), (theirs, their_megabytes) = map(min, zip(*turns, strict=True))
        results.add(
            f"cluster 100,000, {path.suffix}", taken, "plain RDKit", theirs, megabytes, their_megabytes
        )


def tasks(source: Path, folder: Path, results: Results) -> None:
    import chemclust

    store, model, out = folder / "in.npz", folder / "model", folder / "out.csv"
    ours(results, "cluster, from the file", "cluster", source, "-o", out, "--summary", folder / "run.json")
    summary = json.loads((folder / "run.json").read_text())
    print(
        {name: value for name, value in summary.items() if name not in ("parameters", "versions", "inputs")}
    )
    making = ours(results, "fingerprint", "fingerprint", source, "-o", store)
    results.add("load the store", seconds(lambda: chemclust.read(store), 2), "making it", making)
    for words in (
        [],
        ["--method", "butina"],
        ["--method", "dbscan"],
        ["--min-pts", 5],
        ["--model", model],
        ["--report", folder / "report.html"],
    ):
        ours(
            results,
            " ".join(["cluster", *(str(w) for w in words if not isinstance(w, Path))]),
            "cluster",
            store,
            "-o",
            out,
            *words,
        )
    print(f"the report has {(folder / 'report.html').stat().st_size / 1e6:.1f} MB")
    ours(results, "assign, the whole input", "assign", model, store, "-o", out)
    ours(results, "split", "split", store, "-o", out)
    ours(results, "pick -n 1000", "pick", store, "-n", 1000, "-o", out)
    ours(results, "pick --per-cluster 1", "pick", store, "--per-cluster", 1, "-o", out)
    result = chemclust.load(model)
    members = (result.labels == 0).nonzero()[0]
    ends = result.ids[members[0]], result.ids[members[-1]]
    results.add("explain two in the largest cluster, once loaded", seconds(lambda: result.explain(*ends), 1))


def methods(source: Path, folder: Path, results: Results) -> None:
    store, out = folder / "in.npz", folder / "out.csv"
    command(*CHEMCLUST, "fingerprint", source, "--fp-bits", 1024, "-o", store)
    runs = [[name, *(["--clusters", 35] if name in ("kmeans", "birch") else [])] for name in METHODS.split()]
    for words in (*runs, ["butina", "--reordering"], ["single-link", "--clusters", 35]):
        ours(results, " ".join(map(str, words)), "cluster", store, "-o", out, "--method", *words)
    (folder / "copies.smi").write_text("CC(=O)Oc1ccccc1C(=O)O\n" * 50_000)
    ours(results, "butina, 50,000 copies", "cluster", folder / "copies.smi", "-o", out, "--method", "butina")


if __name__ == "__main__":
    sections = {section.__name__: section for section in (reading, tasks, methods)}
    options = arguments(__doc__, list(sections)).parse_args()
    table = Results(options.csv)
    for name in options.only:
        with tempfile.TemporaryDirectory() as scratch:
            sections[name](options.input, Path(scratch), table)
