"""The user's rows in a form that every engine treats alike.

Engines differ on which names they resolve, on the zone in which they cut and compare times, and on what they can do with
categories. So each column gets a plain name, a time becomes microseconds since 1970, and a category becomes text. What
comes back is given its own type again, so that it is drawn as the unreduced rows would be.
"""

from typing import Any

import narwhals as nw
import pyarrow as pa
import pyarrow.compute as pc

from .._data import Data, Rows, source_of
from ._date_parts import labelled, with_part

MICROSECONDS_A_DAY = 86_400_000_000


def collected(frame: nw.LazyFrame[Any]) -> pa.Table:
    # Dask adds its index.
    return frame.collect(backend="pyarrow").to_native().select(frame.collect_schema().names())


def _lazy(data: Data) -> nw.LazyFrame[Any]:
    try:
        frame: nw.LazyFrame[Any] = nw.from_native(data).lazy()
    except TypeError:
        kind = type(data).__name__
        raise TypeError(f"reduce=True needs a DuckDB relation, or a frame of Spark or Polars, not a {kind}") from None
    return frame


def _labels(levels: pa.Array) -> pa.Array:
    """Categories as a filter names them. The bins of `pandas.cut` are named by their ends."""
    if isinstance(levels, pa.ExtensionArray):
        levels = levels.storage
    if not pa.types.is_struct(levels.type):
        return levels.cast(pa.large_string())

    def label(left: str, right: str) -> str:
        return f"up to {right}" if left == "-inf" else f"{left} and up" if right == "inf" else f"{left} to {right}"

    ends = (levels.field(end).cast(pa.string()).to_pylist() for end in ("left", "right"))
    return pa.array(map(label, *ends), pa.large_string())


def _microseconds(frame: nw.LazyFrame[Any], times: dict[str, Any]) -> nw.LazyFrame[Any]:
    """Adds `NAME_us` for each of these columns. Narwhals has no expression for that in Spark or DuckDB."""
    native = frame.to_native()
    if frame.implementation.is_spark_like():

        def in_spark(name: str, kind: Any) -> str:  # noqa: ANN401
            if kind == nw.Date:
                return f"unix_date({name}) * {MICROSECONDS_A_DAY}L"
            if kind.time_zone:
                return f"unix_micros({name})"
            return f"CAST(CAST({name} - TIMESTAMP_NTZ'1970-01-01 00:00:00' AS DECIMAL(19, 6)) * 1000000 AS BIGINT)"

        return _lazy(native.selectExpr("*", *(f"{in_spark(name, kind)} AS {name}_us" for name, kind in times.items())))
    if frame.implementation.is_duckdb():
        return _lazy(native.project(", ".join(["*", *(f"epoch_us({name}) AS {name}_us" for name in times)])))
    return frame.with_columns(nw.col(name).dt.timestamp("us").alias(f"{name}_us") for name in times)


class Engine:
    """A frame, and the way from each of the user's names to its column and back."""

    def __init__(self, data: Data) -> None:
        # The categories of each column that has a list of them, and whether they are ordered.
        self._levels: dict[str, tuple[pa.Array, bool]] = {}
        # The part of a date that each added column is.
        self.date_parts: dict[str, str] = {}
        frame = _lazy(data)
        if frame.implementation.is_pandas() or frame.implementation.is_pyarrow():
            source = source_of(data)
            assert isinstance(source, Rows)
            frame = _lazy(self._without_dictionaries(pa.table(source.table)))
        self.schema = frame.collect_schema()
        self._names = {name: f"column{at}" for at, name in enumerate(self.schema)}
        frame = self._renamed(frame)

        times = {name: kind for name, kind in self.schema.items() if kind in (nw.Datetime, nw.Date)}
        enums = {name: kind for name, kind in self.schema.items() if isinstance(kind, nw.Enum)}
        # A type is taken from what the engine returns. Spark's schema names the session's zone, but it returns UTC.
        probed = [self._names[name] for name in (*times, *enums)]
        returned = collected(frame.select(probed).head(0)).schema if probed else pa.schema([])
        self.time_types = {name: returned.field(self._names[name]).type for name in times}
        for name, kind in enums.items():
            is_ordered = frame.implementation.is_polars() or returned.field(self._names[name]).type.ordered
            self._levels[name] = pa.array(kind.categories, pa.large_string()), is_ordered
        self.frame = _microseconds(frame, {self._names[name]: kind for name, kind in times.items()})

    def _without_dictionaries(self, table: pa.Table) -> pa.Table:
        for at, field in enumerate(table.schema):
            if pa.types.is_string_view(field.type):
                table = table.set_column(at, field.name, table.column(at).cast(pa.large_string()))
            if not pa.types.is_dictionary(field.type):
                continue
            column = table.column(at).combine_chunks()
            values = column.dictionary
            if field.type.ordered or not pa.types.is_primitive(values.type):
                self._levels[field.name] = values, field.type.ordered
                values = _labels(values)
            table = table.set_column(at, field.name, values.take(column.indices))
        return table

    def _renamed(self, frame: nw.LazyFrame[Any]) -> nw.LazyFrame[Any]:
        native = frame.to_native()
        if frame.implementation.is_spark_like():
            return _lazy(native.toDF(*self._names.values()))
        if frame.implementation.is_duckdb():
            quoted = {name.replace('"', '""'): own for name, own in self._names.items()}
            return _lazy(native.project(", ".join(f'"{name}" AS {own}' for name, own in quoted.items())))
        return frame.rename(self._names)

    def add_date_part(self, name: str, part: str, wall: nw.Expr) -> None:
        self._names[name] = f"column{len(self._names)}"
        self.frame = with_part(self.frame, wall, part, self._names[name])
        self.schema[name] = nw.Int64()
        self.date_parts[name] = part

    def order(self, name: str) -> list[str] | None:
        """A column's categories, if they have an order."""
        levels, is_ordered = self._levels.get(name, (None, False))
        return _labels(levels).to_pylist() if is_ordered else None

    def stored(self, name: str) -> nw.Expr:
        """The column as the engine holds it."""
        return nw.col(self._names[name])

    def value(self, name: str) -> nw.Expr:
        """The column as the renderer would read it. NaN and the infinities are missing."""
        column, kind = self.stored(name), self.schema[name]
        if name in self.time_types:
            return nw.col(f"{self._names[name]}_us")
        if kind.is_float():
            # A float32 stands for the decimal that it prints as: 0.1, and not 0.10000000149.
            widened = (column.cast(nw.String) if kind == nw.Float32 else column).cast(nw.Float64)
            return nw.when(column.is_finite()).then(widened)
        if kind in (nw.Categorical, nw.Enum):
            return column.cast(nw.String)
        return column.cast(nw.Float64) if kind == nw.Decimal else column

    def restored(self, name: str, values: pa.ChunkedArray) -> pa.ChunkedArray:
        """Results of `value`, in the column's own type."""
        if name in self.time_types:
            kind = self.time_types[name]
            times = values.cast(pa.int64()).cast(pa.timestamp("us", getattr(kind, "tz", None)))
            return times.cast(kind) if pa.types.is_date(kind) else times
        if name in self.date_parts:
            return labelled(self.date_parts[name], values)
        if name in self._levels:
            levels, is_ordered = self._levels[name]
            codes = pc.index_in(values.cast(pa.large_string()), _labels(levels)).combine_chunks()
            return pa.chunked_array([pa.DictionaryArray.from_arrays(codes, levels, ordered=is_ordered)])
        return values
