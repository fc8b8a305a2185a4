"""From the objects that people hold their data in to what the engine reads. No library of theirs is required."""

import json
import os
import struct
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Data: TypeAlias = Any
"""A path, a table of pandas, Polars, PyArrow or DuckDB, a dict of columns, an array, a NetworkX graph or an image."""


class Source(Protocol):
    def native(self) -> object:
        """As `Source` in native/sources.rs takes it."""

    def write(self, stem: Path) -> Path:
        """Writes it to a file, for a story to name."""


def _is_of(data: object, library: str) -> bool:
    return any(kind.__module__.partition(".")[0] == library for kind in type(data).__mro__)


def is_pandas(data: object) -> bool:
    """Whether it is a frame or a series of pandas."""
    return _is_of(data, "pandas") and hasattr(type(data), "reset_index")


def _untyped(value: object) -> bytes:
    """The engine takes Arrow's strings as they are, and types its bytes as it does the cells of a file."""
    return str(value).encode()


def _beside(stem: Path, ending: str) -> Path:
    return stem.with_name(stem.name + ending)


@dataclass
class Rows:
    table: Any

    def _producer(self) -> Any:  # noqa: ANN401
        """The rows with an Arrow stream, which pandas has had only since 2.2."""
        if not is_pandas(self.table):
            return self.table
        # Arrow would leave out an index that steps evenly, as years do, even if it has a name.
        is_named = any(name is not None for name in self.table.index.names)
        try:
            return pa.Table.from_pandas(self.table, preserve_index=is_named or None)
        except pa.ArrowException as error:
            raise ValueError(f"data: {error}") from None

    def native(self) -> object:
        return self._producer().__arrow_c_stream__()

    def fetched(self) -> "Rows":
        """The same rows in memory, so that their engine has no result open."""
        return Rows(pa.RecordBatchReader.from_stream(self._producer()).read_all())

    def write(self, stem: Path) -> Path:
        batches, path = pa.RecordBatchReader.from_stream(self._producer()), _beside(stem, ".arrow")
        with pa.ipc.new_stream(path, batches.schema) as writer:
            for batch in batches:
                writer.write_batch(batch)
        return path


def _column(values: Any) -> Any:  # noqa: ANN401
    if isinstance(values, pa.Array | pa.ChunkedArray):
        return values
    if _is_of(values, "polars"):
        values = _with_standard_types(values.to_frame()).to_series()
    if hasattr(values, "__arrow_c_stream__"):
        return pa.chunked_array(values)
    try:
        return pa.array(values, from_pandas=not isinstance(values, np.ndarray) or values.dtype == object)
    except (pa.ArrowException, OverflowError):
        return pa.array([None if value is None else _untyped(value) for value in values])


def _records(records: Sequence[Mapping[Any, object]]) -> dict[str, Any]:
    """Records have no types of their own: those of `csv.DictReader` hold every number as a string."""
    names = dict.fromkeys(name for record in records for name in record)
    columns = {str(name): _column([record.get(name) for record in records]) for name in names}
    return {name: own.cast(pa.binary()) if own.type == pa.string() else own for name, own in columns.items()}


@dataclass
class Network:
    graph: Any

    def _nodes(self) -> list[dict[str, object]]:
        return [{"id": None, **attributes} | {"id": str(node)} for node, attributes in self.graph.nodes(data=True)]

    def native(self) -> object:
        places = {node: place for place, node in enumerate(self.graph.nodes)}
        edges = [
            {"source": 0, "target": 0, **own} | {"source": places[a], "target": places[b]}
            for a, b, own in self.graph.edges(data=True)
        ]
        tables = [Rows(pa.table(_records(records))).native() if records else None for records in (self._nodes(), edges)]
        if tables[0] is None:
            raise ValueError("data: the graph has no nodes")
        return (*tables, self.graph.is_directed())

    def write(self, stem: Path) -> Path:
        links = [own | {"source": str(a), "target": str(b)} for a, b, own in self.graph.edges(data=True)]
        document = {"directed": self.graph.is_directed(), "nodes": self._nodes(), "links": links}
        path = _beside(stem, ".json")
        path.write_text(json.dumps(document, default=str), encoding="utf-8")
        return path


@dataclass
class File:
    content: bytes

    def native(self) -> object:
        return self.content

    def write(self, stem: Path) -> Path:
        stem.write_bytes(self.content)
        return stem


def png_of(pixels: NDArray[np.uint8]) -> bytes:
    """Of height x width bytes of grey, or of three or four channels."""
    height, width, channels = np.atleast_3d(pixels).shape
    if pixels.dtype != np.uint8 or channels not in (1, 3, 4):
        raise ValueError(f"an image is height x width x 3 or 4 bytes, not {pixels.shape} of {pixels.dtype}")
    header = struct.pack(">IIBBBBB", width, height, 8, {1: 0, 3: 2, 4: 6}[channels], 0, 0, 0)
    lines = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0))).tobytes()
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(lines, 3), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )


def _unmixed(frame: Any) -> Any:  # noqa: ANN401
    """Arrow refuses a column of pandas that mixes text and numbers, as those from spreadsheets often do."""
    from pandas.api.types import infer_dtype

    frame = frame.copy(deep=False)
    for place, (_, column) in enumerate(list(frame.items())):
        if infer_dtype(column) in ("mixed", "mixed-integer"):
            frame.isetitem(place, column.map(_untyped, na_action="ignore"))
    if frame.columns.nlevels == 1:
        frame.columns = [str(name) for name in frame.columns]
    return frame


def _with_standard_types(frame: Any) -> Any:  # noqa: ANN401
    """Polars exports columns of nothing but nulls, and whole numbers of 128 bits, in ways that Arrow does not know."""
    import polars as pl

    def standard(kind: Any) -> Any:  # noqa: ANN401
        if isinstance(kind, pl.Struct):
            return pl.Struct({field.name: standard(field.dtype) for field in kind.fields})
        if isinstance(kind, pl.List | pl.Array) and standard(kind.inner) != kind.inner:
            return pl.List(standard(kind.inner))
        return pl.Binary if str(kind) in ("Null", "Int128", "UInt128") else kind

    def converted(column: Any) -> Any:  # noqa: ANN401
        if column.dtype.is_integer() and standard(column.dtype) != column.dtype:
            narrow = column.cast(pl.Int64, strict=False)
            return narrow if narrow.null_count() == column.null_count() else column.cast(pl.String).cast(pl.Binary)
        return column.cast(standard(column.dtype))

    return frame.with_columns(converted(column) for column in frame if standard(column.dtype) != column.dtype)


def rereadable(data: Data) -> Data:
    """A reader of batches can be read only once."""
    return data.read_all() if isinstance(data, pa.RecordBatchReader) else data


def _table(data: Data) -> Any:  # noqa: ANN401
    if isinstance(data, np.ndarray):
        if data.dtype.names:
            data = {name: data[name] for name in data.dtype.names}
        elif data.ndim in (1, 2):
            data = {f"x{index}": column for index, column in enumerate(np.atleast_2d(data.T))}
        else:
            raise ValueError(f"data: a table has two dimensions, and this array has {data.ndim}")
    if isinstance(data, Mapping):
        columns = {str(name): _column(values) for name, values in data.items()}
        if len({len(column) for column in columns.values()}) > 1:
            raise ValueError(
                f"data: the columns differ in length: { {name: len(own) for name, own in columns.items()} }"
            )
        return pa.table(columns)
    if isinstance(data, list) and all(isinstance(record, Mapping) for record in data):
        return pa.table(_records(data))
    # A series, Spark 4, Spark 3 and a lazy frame of Polars. A frame of pandas would take any such name for a column's.
    for method in ("to_frame", "toArrow", "toPandas", "collect"):
        if hasattr(type(data), method):
            data = getattr(data, method)()
            break
    if _is_of(data, "polars") and hasattr(data, "with_columns"):
        return _with_standard_types(data)
    return _unmixed(data) if is_pandas(data) else rereadable(data)


def source_of(data: Data, *, is_picture: bool = False) -> Source | str:
    """The data as it is in memory, or else its path."""
    if isinstance(data, str | os.PathLike):
        path = os.path.expanduser(os.fspath(data))
        if not path.startswith("demo:") and not os.path.exists(path):
            raise FileNotFoundError(f"data: there is no file {path!r}")
        return path
    if isinstance(data, bytes):
        return File(data)
    if hasattr(type(data), "getexif"):
        from PIL import ImageOps

        return File(png_of(np.asarray(ImageOps.exif_transpose(data).convert("RGBA"))))
    if is_picture and isinstance(data, np.ndarray):
        return File(png_of(data))
    if hasattr(type(data), "is_directed"):
        return Network(data)
    table = _table(data)
    if not (is_pandas(table) or hasattr(table, "__arrow_c_stream__")):
        raise TypeError(f"data: a {type(data).__name__} is neither a path, a table, a graph nor an image")
    return Rows(table)


class Sources:
    """The data of one scene that is in memory, by the names that its story gives it."""

    def __init__(self) -> None:
        self.named: dict[str, Source] = {}

    def add(self, data: Data, *, is_picture: bool = False) -> str:
        source = source_of(data, is_picture=is_picture)
        if isinstance(source, str):
            return source
        name = f"<data {len(self.named) + 1}>" if self.named else "<data>"
        self.named[name] = source
        return name

    def native(self) -> dict[str, object]:
        """A connection of DuckDB has one open result at a time. So the first table streams, and is opened last."""
        sources = {}
        for name, source in reversed(self.named.items()):
            is_first = name == next(iter(self.named))
            sources[name] = source.fetched().native() if isinstance(source, Rows) and not is_first else source.native()
        return sources
