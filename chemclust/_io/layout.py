"""Find a table's header, structure column and ID column, from its first rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from chemclust._base.errors import ChemclustError, option
from chemclust._io import names
from chemclust._io.text import trim

Cells = Sequence[str]

SAMPLE_ROWS = 1000  # rows to look through for the header
_PROBED_ROWS = 50  # molecules that are enough to tell a column's nature
_SHORT = 3  # flags and grades such as N, B or NO are valid SMILES too, so these prove little

_NAME = re.compile(r"[^\W\d][\w .%-]*([(\[][\w .%/-]*[)\]])?")
_SMILES_LETTERS = re.compile(r"(Cl|Br|\[[^\]]*\]?|[BCNOPSFIbcnops\d\W])*")
_STRUCTURE_WORD = re.compile(r"struct|^mol|mol$|^smi|compound|c[om]*pd|ligand|drug|canonical|isomeric", re.I)
_PLACEHOLDER = re.compile(
    r"(n[./]?a|nan|none|null|not?|bad|invalid|broken|garbage|junk|error|unknown|missing)(?![a-z])", re.I
)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")


@dataclass(frozen=True)
class Hints:
    """What the caller knows that the table does not say."""

    # The canonical SMILES without stereo of a cell, or None if it is not a molecule.
    molecule: Callable[[str], str | None]
    smiles_column: str | None = None
    id_column: str | None = None
    features: Sequence[str] | None = None  # with these, even none, a table needs no structures


@dataclass(frozen=True)
class Layout:
    """Where things are in a table."""

    header: int | None  # the index of the header row
    names: list[str]
    structure: int | None
    id: int | None

    @property
    def start(self) -> int:
        """The index of the first row that may be a record."""
        return 0 if self.header is None else self.header + 1


class NoStructures(ChemclustError):
    """No column of a table holds molecules."""


def cell(row: Cells, column: int | None) -> str:
    """The trimmed cell, which is empty if the row is too short to have it."""
    return trim(row[column]) if column is not None and column < len(row) else ""


def is_comment(row: Cells, structure: int | None, hints: Hints) -> bool:
    """Whether a row is a comment. An ID such as ``#12`` or a ``#N/A`` does not make it one."""
    first = cell(row, 0)
    if not first.startswith("#") or _SPREADSHEET_ERROR.fullmatch(first):
        return False
    if structure is None:
        return bool(re.match(r"#+(\s|$)", first)) or _filled(row) == 1
    if structure == 0 or not cell(row, structure):
        return structure == 0 or not re.match(r"#\d", first)
    return bool(re.match(r"#+(\s|$)", first)) and not hints.molecule(cell(row, structure))


def _filled(row: Cells) -> int:
    return sum(1 for text in row if trim(text))


def _header_names(row: Cells) -> list[str]:
    found = [trim(text) for text in row]
    if found and re.match(r"#\s*\w", found[0]):
        found[0] = found[0][1:].lstrip()
    return found


def _molecules(rows: Sequence[Cells], column: int, hints: Hints) -> list[str]:
    """The cells that are molecules, among the first filled ones of a column."""
    filled = islice(filter(None, (cell(row, column) for row in rows)), _PROBED_ROWS)
    return [text for text in filled if hints.molecule(text)]


def _parsing_columns(rows: Sequence[Cells], hints: Hints) -> list[int]:
    """The columns whose cells parse."""
    rows = [row for row in rows if _filled(row)]
    found = {at: _molecules(rows, at, hints) for at in range(max(map(len, rows), default=0))}
    counts = {at: len(texts) for at, texts in found.items() if any(len(text) > _SHORT for text in texts)}
    if not counts:
        enough = min(len(rows) - 1, _PROBED_ROWS) / 2
        counts = {at: len(texts) for at, texts in found.items() if texts and len(texts) >= enough}
    return [at for at, count in counts.items() if 2 * count > max(counts.values())]


def _smiles_columns(header: Cells, rows: Sequence[Cells], hints: Hints) -> list[int]:
    """The columns that are named for SMILES, less those that plainly hold something else."""
    named = [
        at for at, name in enumerate(header) if "smiles" in name.lower() and not _PLACEHOLDER.match(name)
    ]
    if not named:
        return []
    if parsing := [at for at in named if _molecules(rows, at, hints)]:
        return parsing
    # A column that is empty so far may be filled further down.
    if empty := [at for at in named if not any(cell(row, at) for row in rows)]:
        return empty[:1]
    elsewhere = (text for at in _parsing_columns(rows, hints) for text in _molecules(rows, at, hints))
    return [] if any(len(text) > _SHORT for text in elsewhere) else named[:1]


def _only(columns: list[int], header: Sequence[str], rows: Sequence[Cells], source: str, hints: Hints) -> int:
    """The first of the columns, provided that they all spell the same molecules."""
    for row in rows[: 4 * _PROBED_ROWS] if len(columns) > 1 else ():
        if len({hints.molecule(cell(row, at)) for at in columns} - {None}) > 1:
            raise ChemclustError(
                f"{source} has several columns of different molecules "
                f"({names.listing(header[at] for at in columns)}); choose one with {option('smiles_column')}"
            )
    return columns[0]


def _named_header(rows: Sequence[Cells], hints: Hints) -> tuple[int, list[int]] | None:
    """The row that names a structure column, and the columns that it names."""
    best: tuple[tuple[bool, int], int, list[int]] | None = None
    for index, row in enumerate(rows):
        header, below = _header_names(row), rows[index + 1 :]
        if best and any(hints.molecule(cell(row, at)) for at in best[2]):
            break
        if hints.smiles_column is not None:
            columns = [at for at in [names.find(hints.smiles_column, header)] if at is not None]
        else:
            columns = _smiles_columns(header, below, hints)
        if not columns or any(len(text) > _SHORT + 1 and hints.molecule(text) for text in header):
            continue
        if any(hints.molecule(cell(above, columns[0])) for above in rows[:index]):
            break  # those are records, not titles
        first = next((other for other in below if hints.molecule(cell(other, columns[0]))), row)
        commented = cell(row, 0).startswith("#") and cell(row, 0) != "#"
        if commented and (len(row) != len(first) or first is row or cell(first, 0).startswith("#")):
            continue
        # A title may mention SMILES too, but it does not span the columns, or is a longer phrase.
        rank = (not commented, min(_filled(row), _filled(first)))
        if best is None or rank > best[0] or (rank == best[0] and _is_plainer(header, rows[best[1]])):
            best = rank, index, columns
    return best[1:] if best else None


def _is_plainer(header: Cells, other: Cells) -> bool:
    return _filled(header) != _filled(other) or len("".join(header)) < len("".join(other))


def _shape(text: str) -> str:
    return re.sub(r"[\d.]+", "0", text)


def _is_row_of_names(row: Cells, first: Cells, structure: int, hints: Hints, expected: bool) -> bool:
    """Whether a row above the ``first`` molecule is a header, and not a broken record or a title."""
    name = cell(row, structure)
    if not _NAME.fullmatch(name) or _SMILES_LETTERS.fullmatch(name) or _PLACEHOLDER.match(name):
        return False
    others = [(cell(row, at), cell(first, at)) for at in range(len(first)) if at != structure]
    if any(re.search(r"\d", ours) and _shape(ours) == _shape(theirs) for ours, theirs in others):
        return False
    if 2 * _filled(row) <= _filled(first) and _filled(first) > 1:
        return False
    header = _header_names(row)
    named_id = names.identifier(header) if hints.id_column is None else names.find(hints.id_column, header)
    return expected or named_id is not None or bool(_STRUCTURE_WORD.search(name))


def _unnamed_header(rows: Sequence[Cells], structure: int, hints: Hints, expected: bool) -> int | None:
    first = next((at for at, row in enumerate(rows) if hints.molecule(cell(row, structure))), 0)
    above = (at for at in reversed(range(first)) if not is_comment(rows[at], structure, hints))
    return next(
        (at for at in above if _is_row_of_names(rows[at], rows[first], structure, hints, expected)), None
    )


def _feature_header(rows: Sequence[Cells], features: Sequence[str], source: str) -> int | None:
    """The first row that names every feature; none if they are all given as ``column_N``."""
    headers = [_header_names(row) for row in rows]
    if not features:
        first = next((header for header in headers if any(header)), [])
        return headers.index(first) if any(map(_NAME.fullmatch, first)) else None
    missing = [
        [name for name in features if names.find(name, names.distinct(row)) is None] for row in headers
    ]
    by_number = all(re.fullmatch(r"column_\d+", name) for name in features)
    if by_number and not any(names.find(features[0], header) is not None for header in headers):
        return None
    best = min(range(len(rows)), key=lambda at: (len(missing[at]), -_filled(rows[at])))
    if missing[best]:
        raise NoStructures(
            f"{source} has no column {missing[best][0]!r} for {option('features')}; its first row holds "
            f"{names.listing(headers[best])}, and without a header the columns are column_1, column_2, ..."
        )
    return best


def choose_columns(
    header: Sequence[str], rows: Sequence[Cells], source: str, hints: Hints
) -> tuple[int | None, int | None]:
    """The structure and ID columns of a table whose ``header`` is known."""
    structure = None
    if hints.smiles_column is not None:
        structure = names.require("smiles_column", hints.smiles_column, header, source)
    elif hints.features is not None:
        structure = next((at for at, name in enumerate(header) if "smiles" in name.lower()), None)
    elif columns := _smiles_columns(header, rows, hints) or _parsing_columns(rows, hints):
        structure = _only(columns, header, rows, source, hints)
    else:
        raise no_structures(source, header)
    if hints.id_column is not None:
        return structure, names.require("id_column", hints.id_column, header, source)
    return structure, names.identifier(["" if at == structure else name for at, name in enumerate(header)])


def no_structures(source: str, header: Sequence[str]) -> NoStructures:
    """The error for a table without molecules."""
    return NoStructures(
        f"{source} has no column of SMILES (its first row holds {names.listing(header, 8)}); "
        f"name one with {option('smiles_column')}"
    )


def find_layout(rows: Sequence[Cells], source: str, hints: Hints, header_expected: bool = True) -> Layout:
    """The layout of the table that begins with ``rows``.

    Where a first row might be either, ``header_expected`` makes it a header and not a broken record.
    """
    width = max(map(len, rows))
    numbered = [names.unnamed(at) for at in range(width)]
    if hints.features is not None:
        header = _feature_header(rows, hints.features, source)
    elif named := _named_header(rows, hints):
        header = named[0]
    else:
        first = next((_header_names(row) for row in rows if _filled(row)), [])
        if hints.smiles_column is None:
            columns = _parsing_columns([row for row in rows if not is_comment(row, 1, hints)], hints)
        elif re.fullmatch(r"(column_)?\d+", hints.smiles_column):
            columns = [names.require("smiles_column", hints.smiles_column, numbered, source)]
        else:
            raise NoStructures(
                f"{source} has no column {hints.smiles_column!r} for {option('smiles_column')}; "
                f"its first row holds {names.listing(first)}"
            )
        if not columns:
            raise no_structures(source, first)
        header = _unnamed_header(rows, columns[0], hints, header_expected)
        if header is None:
            structure = _only(columns, numbered, rows, source, hints)
            if hints.id_column is not None:
                return Layout(
                    None, numbered, structure, names.require("id_column", hints.id_column, numbered, source)
                )
            others = (at for at in range(width) if at not in columns and any(cell(row, at) for row in rows))
            return Layout(None, numbered, structure, next(others, int(structure == 0)))
    if header is None:
        return Layout(None, numbered, *choose_columns(numbered, rows, source, hints))
    found = names.distinct(_header_names(rows[header]))
    return Layout(header, found, *choose_columns(found, rows[header + 1 :], source, hints))
