"""Read SMILES files, CSV and TSV, finding the delimiter from the content."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from chemclust._base.errors import ChemclustError, warn
from chemclust._io import names
from chemclust._io.batch import Batch
from chemclust._io.cells import SPACE, Row, Splitter, unquote, words
from chemclust._io.layout import Hints, Layout, NoStructures, cell, find_layout
from chemclust._io.table import read_table, sample
from chemclust._io.text import trim

_DELIMITERS = {"csv": ",;", "tsv": "\t", "smi": "\t "}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_SCORED_ROWS = 50
_LAST = -1  # as the place of a SMILES: the end of the line, after a name of any number of words


@dataclass(frozen=True)
class _Reading:
    """What the first lines look like under one delimiter."""

    delimiter: str
    layout: Layout
    molecules: int  # rows that hold one
    splits: bool  # whether the delimiter parts anything

    @property
    def named(self) -> bool:
        return self.layout.header is not None


def _rows(lines: Iterable[str], source: str, delimiter: str, hints: Hints) -> Iterator[Row]:
    """The rows, before anything is known of the layout."""
    if delimiter == SPACE:
        return (([unquote(word) for word in words(line)], line) for line in lines)

    def is_record(cells: list[str]) -> bool:
        return len(cells) > 1 and any(len(text) > 4 and hints.molecule(trim(text)) for text in cells)

    return iter(Splitter(lines, source, delimiter, is_record))


def _try(lines: list[str], source: str, delimiter: str, hints: Hints, smiles_file: bool) -> _Reading:
    rows = [cells for cells, _ in sample(_rows(lines, source, delimiter, hints), source)]
    if not rows:
        raise NoStructures(f"{source} is empty: it holds no records")
    layout = find_layout(rows, source, hints, header_expected=not smiles_file and delimiter != SPACE)
    records = rows[layout.start :][:_SCORED_ROWS]
    if hints.features is None:
        records = [row for row in records if hints.molecule(cell(row, layout.structure))]
    splits = len(layout.names) > 1 if layout.header is not None else any(len(row) > 1 for row in records)
    return _Reading(delimiter, layout, len(records), splits)


def _choose(lines: list[str], source: str, delimiters: str, hints: Hints, kind: str | None) -> _Reading:
    """The best of the readings that the ``delimiters`` give."""
    readings, errors = [], {}
    for delimiter in delimiters:
        try:
            readings.append(_try(lines, source, delimiter, hints, kind == "smi"))
        except ChemclustError as error:
            errors[delimiter] = error
    spaced = next((reading for reading in readings if reading.delimiter == SPACE), None)
    hard = [reading for reading in readings if reading is not spaced]
    best = max((r for r in hard if r.splits), key=lambda r: (r.molecules, r.named), default=None)
    # Spaces would part a damaged SMILES, and half of it would parse; so they must be far better.
    if best and (best.named and (best.molecules or kind != "smi")):
        return best
    if best and best.molecules and not (spaced and spaced.molecules > 2 * best.molecules):
        return best
    commonest = max(delimiters, key=lambda d: (d != SPACE) * sum(d in line for line in lines[:_SCORED_ROWS]))
    for delimiter, failure in errors.items():
        if not isinstance(failure, NoStructures) and (delimiter == commonest or not readings):
            raise failure
    single = max(hard, key=lambda reading: reading.molecules, default=None)
    if spaced and single:
        is_one_column = kind in ("csv", "tsv") or (single.named and not spaced.splits)
        if hints.features is not None:
            return spaced if spaced.splits and len(hints.features) > 1 else single
        if spaced.molecules > (2 if is_one_column else 0) * single.molecules and (
            spaced.molecules >= single.molecules
            and not (single.named and kind in ("csv", "tsv") and not spaced.splits)
        ):
            return spaced
    if chosen := best or single or spaced:
        return chosen
    if kind == "smi" and hints.smiles_column is None and hints.features is None:
        # Nothing parses so far. Reading on gives RDKit's reason for each line.
        return _Reading(SPACE, Layout(None, [names.unnamed(0), names.unnamed(1)], 0, 1), 0, True)
    raise errors[commonest]


def _without(line: str, fields: list[str], place: int) -> str:
    """A line without its field at ``place``, and with its other spacing as typed."""
    start = 0
    for field in fields[:place]:
        start = line.index(field, start) + len(field)
    start = line.index(fields[place], start)
    return f"{line[:start].strip()} {line[start + len(fields[place]) :].strip()}".strip()


def _smiles_and_name(line: str, place: int) -> list[str]:
    fields = words(line)
    if len(fields) <= max(place, 1) or fields[0].strip("#") == "":
        lone = len(fields) == 1 or line.lstrip().startswith("#")
        return [unquote(line.strip()), ""] if lone else ["", line.strip()]
    return [unquote(fields[place]), unquote(_without(line, fields, place))]


def _spaced_without_header(
    head: list[str], layout: Layout, lines: Iterable[str], hints: Hints
) -> Iterator[Row]:
    """Rows of a SMILES and a name, which is the rest of the line."""
    first = [words(line) for line in head[:_SCORED_ROWS] if line.strip()]

    def score(place: int) -> int:
        return sum(bool(hints.molecule(unquote(row[place]))) for row in first if len(row) > place)

    place = layout.structure or 0
    if place and hints.smiles_column is None:
        place = max((place, _LAST), key=score)
    return ((_smiles_and_name(line, place), line) for line in lines)


def _spaced_below_header(lines: Iterable[str], width: int, source: str) -> Iterator[Row]:
    """Rows whose last column takes the rest of the line."""
    warned = width <= 2
    for line in lines:
        fields = words(line)
        if len(fields) > width:
            fields[width - 1 :] = [" ".join(fields[width - 1 :])]
            if not warned and not line.lstrip().startswith("#"):
                warned = True
                warn(
                    f"{source} has rows with more fields than its header, so values may be "
                    f"misplaced: {line[:80]!r}"
                )
        yield [unquote(field) for field in fields], line


def read_delimited(
    lines: Iterator[str], source: str, hints: Hints, kind: str | None, forced: bool
) -> Iterator[Batch]:
    """The records of delimited text. ``kind`` is ``smi``, ``csv`` or ``tsv``: a hint, unless ``forced``."""
    head: list[str] = []
    size = 0
    for line in lines:
        if head or trim(line):
            head.append(line)
            size += len(line) + 1
        if size > 1 << 18 and len(head) > 2:
            break
    delimiters = _DELIMITERS[kind] if kind and forced else "\t,; "
    if head and (declared := _DECLARED.fullmatch(head[0].strip(" "))) and declared[1] != '"':
        delimiters, head = declared[1], head[1:]
    reading = _choose(head, source, delimiters, hints, kind)
    layout, delimiter, lines = reading.layout, reading.delimiter, chain(head, lines)
    rows: Iterator[Row]
    stray: list[str] = []
    if delimiter != SPACE:

        def is_record(cells: list[str]) -> bool:
            if layout.structure is None:
                return len(cells) == len(layout.names) > 2
            return bool(hints.molecule(unquote(cell(cells, layout.structure)))) and len(cells) >= min(
                2, len(layout.names)
            )

        splitter = Splitter(lines, source, delimiter, is_record)
        rows, stray = _below_header(iter(splitter), layout), splitter.stray_quotes
        if delimiter == "\t" and layout.header is None and layout.structure == 0:
            # Lines that were typed into a tab-separated SMILES file may use spaces.
            rows = (
                (cells if len(cells) > 1 or kind != "smi" else _smiles_and_name(text, 0), text)
                for cells, text in rows
            )
    elif layout.header is not None:
        below = (text for _, text in _below_header(_rows(lines, source, SPACE, hints), layout))
        if len(layout.names) == 1 and hints.features is None:
            layout = replace(layout, names=[*layout.names, names.unnamed(1)], id=1)
        rows = _spaced_below_header(below, len(layout.names), source)
    elif hints.id_column is None and hints.features is None:
        rows = _spaced_without_header(head, layout, lines, hints)
        layout = Layout(None, [names.unnamed(0), names.unnamed(1)], 0, 1)
    else:
        rows = _rows(lines, source, SPACE, hints)
    yield from read_table(rows, layout, source, hints)
    if stray:
        warn(f"{source} has a quote that is not closed, which was read as text: {stray[0][:80]!r}")


def _below_header(rows: Iterator[Row], layout: Layout) -> Iterator[Row]:
    """The rows after the header. A layout does not count empty rows."""
    for _ in islice((row for row in rows if any(map(trim, row[0]))), layout.start):
        pass
    return rows
