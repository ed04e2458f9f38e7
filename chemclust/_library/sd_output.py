"""Write records as an SD file."""

from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from typing import IO

from chemclust._base import parallel
from chemclust._base.errors import warn
from chemclust._base.processes import Processes
from chemclust._base.progress import Advance
from chemclust._io import names, sd, writing
from chemclust._io.batch import BATCH_RECORDS
from chemclust._io.records import Records
from chemclust._io.writing import Columns

_WORKERS_FROM = 1000  # molecules to lay out
_NO_ATOMS = "\n\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n"


def _drawn(records: Records, spans: list[slice]) -> Iterator[list[str]]:
    """For each span, molblocks for the records that were not kept as SD text."""
    kept = records.spooled[:, 1] > 0 if records.spooled is not None else None
    n = len(records) - (0 if kept is None else int(kept.sum()))
    if n == 0:
        return iter([[]] * len(spans))
    from chemclust._chemistry.molblocks import molblocks

    def smiles(span: slice) -> list[str]:
        texts = records.smiles[span].to_pylist()
        return (
            texts if kept is None else [text for text, has in zip(texts, kept[span], strict=True) if not has]
        )

    n_workers = parallel.local().n_workers
    executor = Processes(n_workers) if n_workers > 1 and n >= _WORKERS_FROM else parallel.Threads(1)
    return executor.map(molblocks, map(smiles, spans))


def write_sd(file: IO[bytes], records: Records, added: Columns, advance: Advance) -> None:
    """Write each record with the normalized columns ``added`` as fields.

    A record from an SD file stays as it came. Any other gets coordinates, its ID as the title, and
    its SMILES and columns as fields.
    """
    in_place = {old: new for old, new in names.make_way(records.columns, added).items() if old != new}
    renamed = names.make_way(records.columns, ["id", "smiles", *added])
    columns = {"smiles": records.smiles, **added, **{renamed[k]: v for k, v in records.columns.items()}}
    spans, n_blank = parallel.spans(len(records), BATCH_RECORDS), 0
    with ExitStack() as stack:
        drawn = _drawn(records, spans)
        if isinstance(drawn, Generator):
            stack.enter_context(closing(drawn))
        for span, blocks in zip(spans, drawn, strict=True):
            cells = {
                name: writing.texts(column[span]) for name, column in (columns if blocks else added).items()
            }
            n_blank += blocks.count("")
            texts, ids, unused = [], records.ids[span].to_pylist(), iter(blocks)
            for row, record in enumerate(records.sd_records(span)):
                if record:
                    texts.append(sd.with_fields(record, {name: cells[name][row] for name in added}, in_place))
                else:
                    record = sd.title(ids[row]) + (next(unused) or _NO_ATOMS)
                    texts.append(sd.with_fields(record, {name: cells[name][row] for name in cells}, {}))
            file.write("".join(texts).encode(errors="backslashreplace"))
            advance(len(texts))
    if n_blank:
        warn(f"{n_blank:,} records were written without atoms, since RDKit cannot draw their SMILES")
