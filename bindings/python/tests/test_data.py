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


def bars(scene, at=1.0):
    values = scene.values(at).to_pydict()
    return list(zip(values["label"], values["value"], strict=True))


@pytest.mark.parametrize("make", [dict, pd.DataFrame, pl.DataFrame, pa.table])
def test_the_strings_of_a_frame_stay_as_they_are(make):
    frame = make({"release": ["3.1", "3.10", "3.10"], "place": ["NA", "null", "NA"], "price": ["$5", "$1,200", None]})
    assert bars(vm.chart(frame, "bar:release")) == [("3.1", 1), ("3.10", 2)]
    assert dict(bars(vm.chart(frame, "bar:place,price"))) == {"NA": 5, "null": 1200}
    assert vm.chart(frame, "bar:place", type={"release": "number"}).selected()["release"].to_pylist() == [3.1] * 3


def test_records_are_typed_as_a_file_is():
    assert bars(vm.chart([{"kind": "a", "n": "2"}, {"kind": "a", "n": "3"}], "bar:kind,n")) == [("a", 5)]


def test_an_ordered_categorical_of_integers_keeps_its_order():
    frame = pd.DataFrame({"month": pd.Categorical([1, 12, 1, 9], [9, 12, 1], ordered=True)})
    assert bars(vm.chart(frame, "bar:month")) == [("9", 1), ("12", 1), ("1", 2)]


def test_polars_nulls_and_long_integers_are_read():
    frame = pl.DataFrame({"kind": ["a", "a"], "none": [None, None], "nested": [{"x": None}] * 2, "lists": [[], []]})
    frame = frame.with_columns(n=pl.Series([2, 3], dtype=pl.Int128), id=pl.Series([2**100, 1], dtype=pl.Int128))
    with pytest.warns(vm.VizmorphWarning, match="lists"):
        scene = vm.chart(frame.lazy(), "bar:kind,n")
    assert bars(scene) == [("a", 5)]
    assert scene.selected()["id"].to_pylist() == [str(2**100), "1"]
    assert bars(vm.chart({name: frame[name] for name in ("kind", "none", "n")}, "bar:kind,n")) == [("a", 5)]


def test_a_story_may_have_several_relations_of_one_connection():
    connection = duckdb.connect()
    first, second = (connection.sql(f"select 'a' as kind, 1 as n from range({rows})") for rows in (30_000, 5))
    story = vm.Story(first, ["bar:kind,n"]).step("bar:kind,n", data=second, cut=True)
    assert [bars(story, at) for at in story.stops] == [[("a", 30_000)], [("a", 5)]]


def test_pandas_and_spark_need_no_arrow_stream(monkeypatch):
    class OldSpark:
        def toPandas(self):
            return pd.DataFrame(COLUMNS)

        def collect(self):
            raise AssertionError("it gives rows of Python objects")

    monkeypatch.delattr(pd.DataFrame, "__arrow_c_stream__")
    for data in (pd.DataFrame(COLUMNS), OldSpark()):
        assert bars(vm.chart(data, "bar:kind,amount"))[:2] == [("a", 2.0), ("b", 5.5)]


def test_a_named_index_is_a_column_though_it_steps_evenly():
    frame = pd.DataFrame({"n": [4, 6]}, pd.RangeIndex(2000, 2002, name="year"))
    assert vm.chart(frame, "scatter:year,n").values()["x"].to_pylist() == [2000, 2001]


DAYS = pd.date_range("2024-01-01", periods=3)
SERIES = {"Alder": [1, 2, 9], "Birch": [5, 6, 7]}
WIDE = {
    "dates": lambda: pd.DataFrame(SERIES, DAYS),
    "zoned dates": lambda: pd.DataFrame(SERIES, DAYS.tz_localize("Asia/Tokyo").rename("day")),
    "quarters": lambda: pd.DataFrame(SERIES, pd.period_range("2023Q4", periods=3, freq="Q")),
    "years": lambda: pd.DataFrame(SERIES, range(2000, 2003)),
    "filtered rows": lambda: pd.DataFrame({"year": [2000, 2001, 2002], **SERIES}, [0, 4, 5]),
    "polars": lambda: pl.DataFrame({"date": DAYS.date.tolist(), **SERIES}),
    "dates as names": lambda: pd.DataFrame(SERIES, DAYS).T,
    "years as names": lambda: pd.DataFrame(SERIES, range(2000, 2003)).T.rename_axis("tree").reset_index(),
}


@pytest.mark.parametrize("kind", WIDE)
def test_a_wide_frame_is_a_race(kind):
    race = vm.animate(WIDE[kind]())
    assert [bars(race, at) for at in (0, 1)] == [[("Birch", 5), ("Alder", 1)], [("Alder", 9), ("Birch", 7)]]
    assert any("_columns=" in note for note in race.notes)


def test_an_index_of_dates_is_the_time_of_any_view():
    frame = pd.DataFrame({"tree": ["A", "B"] * 2, "n": [1, 2, 5, 3]}, DAYS[[0, 0, 2, 2]])
    assert bars(vm.animate(frame, "bar:tree,n"), 0.5) == [("A", 3), ("B", 2.5)]
    assert bars(vm.animate(frame, "bar:tree,n", filter=frame["tree"] == "A")) == [("A", 5)]
    assert bars(vm.animate(WIDE["dates"](), "bar:series,value")) == [("Alder", 9), ("Birch", 7)]
    named = vm.animate(WIDE["dates as names"](), "bar:series,value", time_columns=(DAYS[0], DAYS[1]))
    assert bars(named) == [("Alder", 2), ("Birch", 6)]
    with pytest.raises(TypeError, match="needs a view"):
        vm.animate(frame)


def test_an_array_of_frames_moves_its_points():
    tracks = np.array([[[0, 0], [10, 20]], [[4, 2], [20, 40]]], dtype=np.float32)
    halfway = vm.animate(tracks).values(0.5)
    assert (halfway["x"].to_pylist(), halfway["y"].to_pylist()) == ([2, 15], [1, 30])
    with pytest.raises(ValueError, match=r"\(frames, points, 2\)"):
        vm.animate(np.zeros((2, 2, 5)))
