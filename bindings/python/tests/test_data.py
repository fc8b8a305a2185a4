"""Each kind of data goes in, and its numbers and meanings come out."""

import datetime as dt

import duckdb
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import vizmorph as vm
from PIL import Image

COLUMNS = {"kind": ["b", "a", "b", None], "amount": [1.5, 2.0, 4.0, 8.0]}
KINDS = {
    "dict": lambda: COLUMNS,
    "records": lambda: pa.table(COLUMNS).to_pylist(),
    "pandas": lambda: pd.DataFrame(COLUMNS),
    "polars": lambda: pl.DataFrame(COLUMNS),
    "lazy": lambda: pl.LazyFrame(COLUMNS),
    "arrow": lambda: pa.concat_tables([pa.table(COLUMNS)[:1], pa.table(COLUMNS)[1:]]),
    "reader": lambda: pa.table(COLUMNS).to_reader(),
    "duckdb": lambda: duckdb.from_arrow(pa.table(COLUMNS)),
    "numpy": lambda: pd.DataFrame(COLUMNS).to_records(index=False),
    "csv": lambda: b"kind,amount\nb,1.5\na,2\nb,4\n,8\n",
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_table_gives_the_same_bars(kind):
    values = vm.morph(KINDS[kind](), "table", "bar:kind,amount").values(1.0)
    assert pl.DataFrame(values).rows() == [("a", 2.0), ("b", 5.5), ("missing", 8.0)]


def test_order_zones_nulls_and_long_ids_survive():
    frame = pd.DataFrame(
        {
            "size": pd.Categorical(["large", "small", "medium"], ["small", "medium", "large"], ordered=True),
            "at": pd.to_datetime(["2024-01-31 23:30", "2024-07-01 00:30", None]).tz_localize("Europe/Berlin"),
            "id": [2**62 + 1, 2**62 + 2, 2**62 + 3],
            "score": pd.array([1, None, 3], "Int64"),
        }
    )
    scene = vm.morph(frame, "bar:at", "bar:size", bin_width="1mo")
    assert scene.values(1)["label"].to_pylist() == ["small", "medium", "large"]
    months = [row["from"].month for row in scene.values(0).to_pylist() if row["value"] and row["from"]]
    assert months == [1, 7]
    rows = scene.selected()
    assert rows["id"].to_pylist() == [str(own) for own in frame["id"]]
    assert rows["score"].to_pylist() == [1, None, 3]
    assert rows["at"].type.tz == "Europe/Berlin" and rows["at"][1].as_py() == frame["at"][1]
    assert rows["size"].type.ordered


def test_a_column_of_pandas_may_mix_text_and_numbers():
    frame = pd.DataFrame({"size": [8, "XL", None, "XL"]})
    bars = vm.morph(frame, "bar:size", "bar:size").values().to_pydict()
    assert dict(zip(bars["label"], bars["value"], strict=True)).items() >= {("8", 1), ("XL", 2)}
    assert frame["size"][0] == 8


def test_arrays_graphs_and_images():
    dots = vm.morph(np.arange(6.0).reshape(3, 2), "scatter:x0,x1", "scatter:x0,x1").values()
    assert (dots["x"].to_pylist(), dots["y"].to_pylist()) == ([0, 2, 4], [1, 3, 5])

    graph = nx.karate_club_graph()
    graph.add_node("alone", club="Officer")
    report = vm.inspect(graph)
    assert (report["kind"], report["nodes"], report["edges"]) == ("graph", 35, 78)
    assert vm.morph(graph, "node-link", "bar:club").values()["value"].to_pylist() == [17, 18]

    picture = Image.new("RGB", (120, 40), (200, 30, 30))
    for given in (picture, np.asarray(picture)):
        frame = vm.transmogrify(given, to="ring").frame(size=(320, 240))
        assert (frame == (200, 30, 30, 255)).all(axis=2).sum() > 5000


def test_keywords_select_as_the_flags_do():
    days = [dt.date(2024, 1, day) for day in (1, 2, 3, 4)]
    data = COLUMNS | {"day": days, "a,b": [4, 3, 2, 1]}
    keywords = {"brush": {"amount": (2, None)}, "filter": {"kind": ["a", "b"], "day": (days[0], days[2])}}
    scene = vm.morph(data, "table", "parallel", columns=["a,b", "amount"], highlight=np.array([1]), **keywords)
    assert scene.selected_rows.tolist() == [1, 2]
    assert vm.pixelplex(data, columns=["a,b", "amount"], bare=True).counts(size=(50, 40))[:, 25].sum() == pytest.approx(
        4, 0.01
    )
    wide = {"name": ["p", "q"], "2001": [1, 2], "2002": [5, 3]}
    race = vm.animate(wide, "bar:name,value", time_columns=(2001, 2002), key="name")
    assert race.values(1)["value"].to_pylist() == [5, 3]
    assert vm.suggest("demo:cars", paint={0: "red", 1: "red"})[0]["change"] == "color"
