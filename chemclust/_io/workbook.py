"""Read and write Excel workbooks."""

import datetime
import re
import shutil
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.writer.excel import ExcelWriter

from chemclust._base.errors import ChemclustError, option, warn
from chemclust._io import names
from chemclust._io.batch import Batch
from chemclust._io.cells import Row
from chemclust._io.columns import Hints, NoStructures
from chemclust._io.layout import Layout, find_layout
from chemclust._io.limits import MAX_COLUMNS, MAX_RECORD, MAX_SHEET_ROWS
from chemclust._io.streams import CHUNK, Source, one_line
from chemclust._io.table import read_table, sample

_MAX_CELL = 32_767  # Excel's limit
# XML cannot hold control characters, so a workbook spells them _xHHHH_.
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|FFF[EF])_")
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_EPOCH = datetime.datetime(1980, 1, 1)


@contextmanager
def _parsing(source: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            yield
    except ChemclustError:
        raise
    except Exception as error:  # openpyxl lets out whatever a damaged part makes its code raise
        raise ChemclustError(f"{source} is damaged, or is not an XLSX workbook ({one_line(error)})") from None


def _check_parts(archive: zipfile.ZipFile, source: str) -> None:
    """Refuse a huge cell before the XML parser takes it into memory."""
    for part in archive.infolist():
        if part.file_size > MAX_RECORD and part.filename.endswith(".xml"):
            with archive.open(part) as file:
                run = 0
                while data := file.read(CHUNK):
                    run = 0 if b"<" in data else run + len(data)
                    if run > MAX_RECORD:
                        raise ChemclustError(f"{source} has a cell over the limit of {MAX_RECORD >> 20} MB")


def _text(cell: Any) -> str:
    """A cell's stored value, as its user typed it."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer() and abs(value) < 1e16):
        # The format 000 shows the number 7 as 007.
        return str(int(value)).zfill(len(cell.number_format) if re.fullmatch("0+", cell.number_format) else 0)
    return str(value).removesuffix(" 00:00:00")


def _rows(sheet: Any, source: str) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state too small a size, which would cut the sheet short
    rows = sheet.iter_rows()
    for _ in range(0, MAX_SHEET_ROWS + 257, 256):
        with _parsing(source):
            group = [[_text(cell) for cell in row] for _, row in zip(range(256), rows, strict=False)]
        if not group:
            return
        yield from ((cells, "\t".join(cells)) for cells in group)
    raise ChemclustError(f"{source} is damaged: it has more rows than a worksheet can")


def _choose(sheets: Sequence[Any], source: str, hints: Hints) -> tuple[Iterator[Row], Layout]:
    """The rows below the header, and the layout, of the one sheet that holds molecules."""
    found, errors = {}, []
    for sheet in sheets:
        rows = _rows(sheet, source)
        if head := sample(rows, source):
            try:
                layout = find_layout([cells for cells, _ in head], f"{source}, sheet {sheet.title!r},", hints)
            except NoStructures as error:
                errors.append(error)
                continue
            found[sheet.title] = (head[layout.start :], rows, layout)

    def holds_molecules(head: list[Row], layout: Layout) -> bool:
        at = layout.structure
        return at is None or any(hints.molecule(cells[at].strip()) for cells, _ in head if len(cells) > at)

    found = {title: got for title, got in found.items() if holds_molecules(got[0], got[2])} or found
    if len(found) > 1:
        raise ChemclustError(
            f"{source} has several sheets of molecules ({names.listing(found)}); "
            f"choose one with {option('sheet')}"
        )
    if not found:
        raise errors[0] if errors else ChemclustError(f"{source} is empty: it holds no records")
    head, rows, layout = found.popitem()[1]
    return chain(head, rows), layout


def read_workbook(source: Source, hints: Hints, sheet: str | None) -> Iterator[Batch]:
    """The records on one sheet of a workbook, with formulas as their stored values."""
    with _parsing(source.name):
        if source.archive is not None:
            _check_parts(source.archive, source.name)
        book = openpyxl.load_workbook(source.seekable(), read_only=True, data_only=True, keep_links=False)
    with closing(book):
        sheets = book.worksheets
        if sheet is not None:
            titles = [each.title for each in sheets]
            if (index := names.find(sheet, titles)) is None:
                raise ChemclustError(f"{source.name} has no sheet {sheet!r}; it has {names.listing(titles)}")
            sheets = [sheets[index]]
        yield from read_table(*_choose(sheets, source.name, hints), source.name, hints)


class _TimelessZip(zipfile.ZipFile):
    """Dates every member alike, so that the same table gives the same bytes."""

    def _new_member(self, name: str) -> IO[bytes]:
        member = zipfile.ZipInfo(name)
        member.compress_type, member.create_system = zipfile.ZIP_DEFLATED, 0
        return self.open(member, "w")

    def writestr(self, name: Any, data: Any, *_: Any, **__: Any) -> None:  # type: ignore[override]
        with self._new_member(name) as member:
            member.write(data.encode() if isinstance(data, str) else data)

    def write(self, filename: Any, arcname: Any = None, *_: Any, **__: Any) -> None:
        with Path(filename).open("rb") as file, self._new_member(arcname) as member:
            shutil.copyfileobj(file, member)


def write_workbook(file: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Write one sheet. Every string becomes a text cell, whatever it looks like."""
    if len(header) > MAX_COLUMNS:
        raise ChemclustError(f"a worksheet holds {MAX_COLUMNS:,} columns; write CSV or Parquet instead")
    book = openpyxl.Workbook(write_only=True)
    book.properties.created = book.properties.modified = _EPOCH
    sheet = book.create_sheet("chemclust")
    sheet.freeze_panes = "A2"
    n_cut = 0

    def as_cell(value: Any) -> Any:
        nonlocal n_cut
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
        n_cut += len(text) > _MAX_CELL
        cell = WriteOnlyCell(sheet, text[:_MAX_CELL])
        cell.data_type = "s"
        return cell

    try:
        for row in chain([header], rows):
            sheet.append([as_cell(value) for value in row])
    except BaseException:
        # Left to the garbage collector, the sheet's writers end in any order, and print a traceback.
        with suppress(Exception):
            sheet.close()
        raise
    with _TimelessZip(file, "w") as archive:
        ExcelWriter(book, archive).write_data()
    if n_cut:
        warn(f"{n_cut:,} values were cut to the {_MAX_CELL:,} characters that a worksheet's cell holds")
