"""Split an SD file into records, and read and edit their data fields.

RDKit's suppliers are not used for this: they silently lose the record after a broken one.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from chemclust._base.errors import ChemclustError, option, warn
from chemclust._io import names
from chemclust._io.batch import Batch, Origin, as_columns, groups
from chemclust._io.limits import MAX_COLUMNS, MAX_RECORD
from chemclust._io.text import trim

COUNTS_LINE = re.compile(r"^[ \d]{2}\d[ \d]{2}\d[ \d]{0,33}V[23]000[ \t]*$", re.MULTILINE)

# Patterns that begin with a literal are searched for many times faster than those that begin with ^.
_TERMINATOR = re.compile(r"\$\$\$\$(?<![^\n]\$\$\$\$)[ \t]*\n")
_VERSION = re.compile(r"V[23]000")
_END = re.compile(r"\nM  END[^\n]*\n")
_FIELD = re.compile(
    r"^>(?:(?:[ \t]|DT\d++|\d|\([^()\n]*+\))*+<(?P<name>[^\n]*)>[^\n]*|[ \t]+(?P<number>DT\d+)[ \t]*)$",
    re.MULTILINE,
)
_ATOM_LINE = re.compile(r"\n(?:[ \d-]{5}\.\d{4}){3} [A-Z]")
_HEADER_LINES = 3


def _between_terminators(blocks: Iterable[str], source: str) -> Iterator[str]:
    pending: list[str] = []
    size = count = 0
    for block in blocks:
        *ended, rest = _TERMINATOR.split(block)
        size += len(ended[0] if ended else rest)
        if size > MAX_RECORD:
            raise ChemclustError(
                f"{source}, record {count + 1:,}: "
                f"the record is longer than the limit of {MAX_RECORD >> 20} MB"
            )
        if ended:
            ended[0] = "".join([*pending, ended[0]])
            yield from ended
            pending, size, count = [], len(rest), count + len(ended)
        pending.append(rest)
    if (last := "".join(pending)).strip():
        if _FIELD.search(last) and not last.endswith("\n\n"):
            warn(f"{source} ends within the data fields of its last record, and may have been cut short")
        yield last


def _lines_back(text: str, start: int, n: int) -> int:
    """Where the line ``n`` above the one at ``start`` begins."""
    for _ in range(n):
        start = text.rfind("\n", 0, max(0, start - 1)) + 1
    return start


def _separate(text: str) -> list[str]:
    """Part molecules that have no ``$$$$`` between them, since RDKit would read the first alone."""
    if len(_VERSION.findall(text)) < 2 and text.count("\nM  END") < 2:
        return [text]
    starts = [0]
    previous = text.find("\nM  END")  # where the text is known to be inside an earlier molecule
    for counts in COUNTS_LINE.finditer(text):
        start = _lines_back(text, counts.start(), _HEADER_LINES)
        is_a_value = _FIELD.match(text, _lines_back(text, start, 1)) or _FIELD.match(text, start)
        if 0 <= previous < start and not is_a_value:
            starts.append(start)
        previous = counts.end()
    # Joining a file that lacks its last line end glues its terminator to the next title.
    parts = [text[start:end] for start, end in pairwise([*starts, len(text)])]
    return [parts[0], *(part.removeprefix("$$$$") for part in parts[1:])]


def _align(record: str) -> str:
    """Put the counts line fourth, where blank lines were added or trimmed before the record."""
    counts = COUNTS_LINE.search(record, 0, 2000)
    if counts is None:
        return record
    surplus = record.count("\n", 0, counts.start()) - _HEADER_LINES
    if surplus <= 0:
        return "\n" * -surplus + record
    *above, rest = record.split("\n", surplus)
    return record if "".join(above).strip() else rest


def split_records(blocks: Iterable[str], source: str) -> Iterator[str]:
    """Each record's text, without its ``$$$$`` line."""
    for text in _between_terminators(blocks, source):
        yield from map(_align, _separate(text))


def _parts(record: str) -> tuple[str, str]:
    """The molblock, and the data fields after it."""
    end = _END.search(record)
    return (record[: end.end()], record[end.end() :]) if end else (record, "")


def _holds_another(data: str) -> bool:
    """Whether a molecule follows the first, of the old kind that has no version on its counts line."""
    return "\nM  END" in data and bool(_ATOM_LINE.search(data)) and not COUNTS_LINE.search(data)


def _fields(data: str) -> dict[str, str]:
    parts = _FIELD.split(data)
    labels = [(name or number or "").strip() for name, number in zip(parts[1::3], parts[2::3], strict=True)]
    if "" in labels or len(set(labels)) < len(labels):
        labels = names.distinct(labels)
    return {label: _value(text) for label, text in zip(labels, parts[3::3], strict=True)}


def _value(text: str) -> str:
    """The lines between two field headers, less the blank ones that close the value."""
    end = text.find("\n", len(text.rstrip()))
    return text[1:end] if end >= 0 else text[1:]


def read_sd(blocks: Iterable[str], source: str, id_column: str | None) -> Iterator[Batch]:
    """The records of an SD file or molfile."""
    origin = Origin(source, structure_note="the molblocks")
    seen: dict[str, None] = {}
    titled = False
    for records in groups(split_records(blocks, source), len):
        molblocks, data = zip(*map(_parts, records), strict=True)
        rows = list(map(_fields, data))
        seen.update((name, None) for row in rows for name in row)
        if len(seen) > MAX_COLUMNS:
            raise ChemclustError(f"{source} has more than the limit of {MAX_COLUMNS:,} different fields")
        ids, faults = [], {}
        for index, (molblock, row) in enumerate(zip(molblocks, rows, strict=True)):
            title = "" if id_column else trim(molblock[: molblock.find("\n")])
            field = None if title else names.find(id_column or "ID", list(row))
            if field is not None:
                origin.id = list(row)[field]
            ids.append(title if field is None else trim(list(row.values())[field]))
            titled = titled or bool(title)
            if not records[index].strip():
                faults[index] = "the record is empty"
            elif _holds_another(data[index]):
                faults[index] = "the record holds more than one molecule, with no $$$$ between them"
        if titled:
            origin.id, origin.id_note = None, "the title"
        if id_column and origin.id is None:
            raise ChemclustError(
                f"{source} has no field {id_column!r} for {option('id_column')} in its first "
                f"{len(records):,} records; their fields are {names.listing(seen)}"
            )
        yield Batch(origin, ids, records, molblocks, "molblock", columns=as_columns(rows), faults=faults)


def with_fields(record: str, fields: Mapping[str, str], renamed: Mapping[str, str]) -> str:
    """A record with some of its own fields ``renamed``, ``fields`` added, and a terminator."""

    def rename(header: re.Match[str]) -> str:
        name = (header["name"] or "").strip()
        return (
            header[0].replace(f"<{header['name']}>", f"<{renamed[name]}>") if name in renamed else header[0]
        )

    molblock, data = _parts(record)
    if not data.strip():
        data = ""
    else:
        # Exactly one empty line closes the last value.
        data = data[: data.find("\n", len(data.rstrip()))] + "\n\n"
        data = _FIELD.sub(rename, data) if renamed else data
        if _FIELD.match(data, _lines_back(data, len(data), 2)):
            data += "\n"
    return "".join([molblock, data, *(_field(name, value) for name, value in fields.items()), "$$$$\n"])


def _field(name: str, value: str) -> str:
    # An empty line would end the value, and lines like these would end the record or begin a field.
    lines = [line for line in re.split(r"[\r\n]", value) if line.strip()]
    lines = [
        f" {line}" if line.startswith(("$$$$", "M  END")) or _FIELD.match(line) else line for line in lines
    ]
    return ">  <{}>\n{}\n\n".format(" ".join(name.split()), "\n".join(lines))


def title(name: str) -> str:
    """An ID as a title, which is one line and must not end the record or the molblock."""
    line = re.sub(r"[\r\n]", " ", name)
    return f" {line}" if line.startswith(("$$$$", "M  END")) else line
