"""Columns that engines treat differently, reduced in each engine beside the unreduced chart of the same frame."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import vizmorph as vm

pytestmark = pytest.mark.filterwarnings("ignore::vizmorph.VizmorphWarning")
ZONE = "America/New_York"
LEVELS = ["lo", "mid", "hi"]
HOURS = 365 * 24


def hourly(start, step=1):
    return (np.datetime64(start, "h") + step * np.arange(HOURS)).astype("M8[us]")


@pytest.fixture(scope="module")
def table():
    row = np.arange(HOURS)
    return pa.table(
        {
            "zoned": pa.array(hourly("2023-01-01T05"), pa.timestamp("us", ZONE)),
            "decades": pa.array(hourly("1962-01-01T05", 19), pa.timestamp("us", ZONE)),
            "india": pa.array(hourly("2023-01-01") + np.timedelta64(45, "m") * (row % 2), pa.timestamp("us", "+05:30")),
            "naive": hourly("2023-01-01"),
            "years": hourly("2010-01-01", 7),
            "day": hourly("2023-01-01").astype("M8[D]"),
            "int32": np.full(HOURS, 2_000_000_000, np.int32),
            "int8": np.full(HOURS, 100, np.int8),
            "float32": (row % 10 / 10).astype(np.float32),
            "near edges": np.resize(np.array([0, 0.699999, 0.7, 0.7000001, 1], np.float32), HOURS),
            "flag": pa.array(row % 3 == 0, mask=row % 7 == 0),
            "Sepal.Length": row % 5 + 0.5,
            "^a`b.*$": np.resize(["x", "y", "y"], HOURS),
            "one": np.full(HOURS, "all"),
        }
    )


@pytest.fixture(scope="module", params=["arrow", "pandas", "polars", "duckdb", "spark"])
def frame(request, table, tmp_path_factory):
    if request.param == "spark":
        path = tmp_path_factory.mktemp("rows") / "rows.parquet"
        pq.write_table(table, path)
        return request.getfixturevalue("spark").read.parquet(str(path))
    if request.param == "duckdb":
        connection = duckdb.connect()
        connection.execute(f"SET TimeZone = '{ZONE}'")
        return connection.from_arrow(table)
    if request.param == "polars":
        at = table.column_names.index("india")
        return pl.LazyFrame(table.set_column(at, "india", table["india"].cast(pa.timestamp("us", "Asia/Kolkata"))))
    return table.to_pandas() if request.param == "pandas" else table


def same_values(frame, view, **keywords):
    reduced, whole = (
        vm.morph(frame, view, view, reduce=reduce, **keywords).values().to_pydict() for reduce in (True, False)
    )
    assert reduced == whole | {"value": pytest.approx(whole["value"], rel=1e-12)}
    return reduced


@pytest.mark.parametrize(
    ("view", "keywords", "expected"),
    [
        ("bar:one,int32", {}, [2e9 * HOURS]),
        ("bar:one,mean(int32)", {}, [2e9]),
        ("bar:one,int8", {"filter": "int8=-1000..1000"}, [100 * HOURS]),
        ("bar:one,float32", {}, [0.45 * HOURS]),
        ("bar:one", {"filter": "float32=0.1..0.3"}, [0.3 * HOURS]),
        ("bar:one", {"filter": {"float32": 0.7}}, [0.1 * HOURS]),
        ("bar:one", {"filter": {"flag": True}}, [HOURS // 3 - 418]),
        ("bar:one", {"filter": "day=2023-01-01T12:00..2023-01-03"}, [48]),
        ("bar:one", {"filter": "naive=2023-03-12T02:00..2023-03-12T02:30"}, [1]),
        ("bar:one", {"filter": "naive=..2023-01-01T12:00+02:00"}, [11]),
        ("bar:one", {"filter": "zoned=2023-11-05T01:00-04:00..2023-11-05T01:00-05:00"}, [2]),
        ("bar:one", {"filter": ["float32>0.1", "float32 <= 0.3"]}, [0.2 * HOURS]),
        ("bar:one", {"filter": "flag!=true"}, [HOURS - (HOURS // 3 - 418)]),
        ("bar:one", {"filter": '"^a`b.*$"!="x"'}, [HOURS * 2 // 3]),
        ("bar:one", {"filter": ["month(naive)=March", "day(naive)=12"]}, [24]),
        ('bar:one,min("Sepal.Length")', {"filter": "naive<2023-01-02"}, [0.5]),
        ("bar:^a`b.*$,max(Sepal.Length)", {"filter": {"Sepal.Length": (0, 4)}}, [3.5, 3.5]),
    ],
)
def test_sums_and_filters_have_the_right_value(frame, view, keywords, expected):
    assert same_values(frame, view, **keywords)["value"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("view", "keywords"),
    [
        ("bar:zoned", {"bin_width": "3mo"}),
        ("bar:zoned", {"bin_width": "1d", "filter": "zoned=2023-11-01..2023-11-09"}),
        ("bar:zoned", {"bin_width": "1h", "filter": "zoned=2023-11-05T01:30..2023-11-06"}),
        ("bar:zoned", {"bin_width": "1mo", "domain": "zoned=2023-02..2023-07"}),
        ("bar:zoned", {"bin_width": "1mo", "trim": 10}),
        ("bar:decades", {"bin_width": "1mo"}),
        ("bar:india", {"bin_width": "1d"}),
        ("bar:naive", {"bin_width": "7d"}),
        ("bar:years", {"bin_width": "180h"}),
        ("bar:day", {"bin_width": "1mo"}),
        ("bar:near edges", {"bin_width": 0.1}),
        ("bar:hour(zoned)", {"filter": "month(zoned)>=Nov"}),
        ("bar:hour(zoned)", {"filter": ["month(zoned)=March", "day(zoned)=12"]}),
        ("bar:year(decades)", {"filter": "weekday(decades)=Sun"}),
        ("bar:month(decades)", {}),
        ("bar:weekday(india)", {"color": "quarter(india)"}),
        ("bar:flag", {"color": "^a`b.*$"}),
    ],
)
def test_bins_hold_the_rows_that_they_hold_unreduced(frame, view, keywords):
    assert len(same_values(frame, view, **keywords)["value"]) > 1


def graded():
    grades = ["hi", "lo", "lo", "mid", "mid", "mid"]
    ordered = pd.DataFrame({"grade": pd.Categorical(grades, LEVELS, ordered=True)})
    return {
        "pandas": ordered,
        "arrow": pa.concat_tables([pa.table(ordered[:2]), pa.table(ordered[2:])]),
        "polars": pl.LazyFrame({"grade": grades}, {"grade": pl.Enum(LEVELS)}),
        "unordered pandas": pd.DataFrame({"grade": pd.Categorical(grades)}),
        "unordered polars": pl.LazyFrame({"grade": grades}, {"grade": pl.Categorical}),
        "duckdb": duckdb.connect().sql(f"SELECT unnest({grades})::ENUM('lo', 'mid', 'hi') AS grade"),
    }


@pytest.mark.parametrize("kind", graded())
def test_categories_keep_their_order(kind):
    values = same_values(graded()[kind], "bar:grade")
    if kind in ("pandas", "arrow", "polars"):
        assert (values["label"], values["value"]) == (LEVELS, [2, 3, 1])
    assert same_values(graded()[kind], "bar:grade", filter={"grade": ["hi"]}, brush="grade=hi")["value"] == [1]


def test_the_bins_of_pandas_cut_keep_their_names_and_order():
    frame = pd.DataFrame({"age": pd.cut([1, 7, 7, 30, 30, 30], [0, 5, 10, np.inf])})
    assert same_values(frame, "bar:age")["value"] == [1, 2, 3]
    assert same_values(frame, "bar:age", filter={"age": ["5 to 10", "10 and up"]})["value"] == [2, 3]
