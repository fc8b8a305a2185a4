"""Charts that real engines have reduced, beside the same charts of all the rows."""

import re

import duckdb
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import vizmorph as vm
from PIL import Image

ROWS = 200_000
SIZE = (480, 300)
pytestmark = pytest.mark.filterwarnings("ignore::vizmorph.VizmorphWarning")


@pytest.fixture(scope="module")
def table():
    random = np.random.default_rng(1)
    x = random.normal(size=ROWS)
    columns = {
        "x": x,
        "y": np.where(random.random(ROWS) < 0.01, np.nan, x * x + random.normal(size=ROWS)),
        'tail "a"': np.round(random.lognormal(size=ROWS) * np.where(random.random(ROWS) < 0.001, 500, 1), 2) + 0.01,
        "whole": pa.array(random.integers(-50, 10**6, ROWS), mask=random.random(ROWS) < 0.02),
        "kind": random.choice(["rare", "usual", "x'; --"], ROWS, p=[0.1, 0.6, 0.3]),
        "at": (np.datetime64("2024-01-01") + random.integers(0, 200 * 86_400, ROWS).astype("m8[s]")).astype("M8[us]"),
    }
    return pa.table(columns)


@pytest.fixture(scope="module", params=["duckdb", "spark"])
def remote(request, table, tmp_path_factory):
    path = tmp_path_factory.mktemp("rows") / "rows.parquet"
    pq.write_table(table, path)
    if request.param == "duckdb":
        return duckdb.read_parquet(str(path))
    return request.getfixturevalue("spark").read.parquet(str(path))


def ink(frame):
    """Softened, and without the note at the top, which differs."""
    return 255 - np.asarray(Image.fromarray(frame[30:, :, :3]).reduce(6), float)


def assert_alike(reduced, whole):
    a, b = ink(reduced), ink(whole)
    assert np.abs(a - b).sum() < 0.12 * b.sum()


@pytest.mark.parametrize(
    ("view", "keywords"),
    [
        ("bar:kind,whole", {}),
        ("bar:kind,mean(y)", {"filter": {"x": (0, None), "kind": ["rare", "x'; --"]}}),
        ("bar:kind,max(whole)", {}),
        ('bar:"tail ""a"""', {"color": "kind"}),
        ('bar:"tail ""a"""', {"log": 'tail "a"'}),
        ('bar:"tail ""a"""', {"bin_width": 0.07, "domain": {'tail "a"': (0, 3)}}),
        ("bar:x", {"trim": 1}),
        ("bar:at", {"bin_width": "7d"}),
        ("heatmap:x,kind", {}),
    ],
)
def test_totals_are_exact_even_at_the_end_of_a_morph(table, remote, view, keywords):
    reduced = vm.morph(remote, "scatter:x,y", view, reduce=True, size=SIZE, **keywords).values(1).to_pydict()
    whole = vm.morph(table, "scatter:x,y", view, **keywords).values(1).to_pydict()
    expected = whole.pop("value")
    assert reduced.pop("value") == (pytest.approx(expected, rel=1e-12) if "mean" in view else expected)
    assert reduced == whole


def test_a_trim_of_a_line_leaves_out_a_share_of_the_rows():
    rows = [400] * 20 + [1] * 20
    day = np.repeat([*range(0, 40, 2), *range(1, 40, 2)], rows)
    table = pa.table({"day": day, "value": np.repeat([*range(20), *range(1000, 1020)], rows).astype(float)})
    views = "scatter:day,value", "line:day,mean(value)"
    reduced, whole = (vm.morph(table, *views, reduce=reduce, trim=1).values(1) for reduce in (True, False))
    assert reduced["y"].to_pylist() == whole["y"].to_pylist() == list(range(20))


def test_dots_are_within_a_pixel_and_look_the_same(table, remote):
    views, keywords = ("scatter:x,y", "scatter:whole,x"), {"size": SIZE, "color": "kind"}
    reduced, whole = vm.morph(remote, *views, reduce=True, **keywords), vm.morph(table, *views, **keywords)
    for at in (0, 1):
        assert_alike(reduced.frame(at), whole.frame(at))
        for axis, pixels in zip("xy", SIZE, strict=True):
            cells, rows = (np.unique(scene.values(at)[axis].drop_null()) for scene in (reduced, whole))
            assert (rows - cells[np.searchsorted(cells, rows, side="right") - 1]).max() <= np.ptp(rows) / pixels


def test_the_note_says_that_it_is_reduced_and_the_legend_counts_rows(table, remote, tmp_path):
    texts = []
    for data, keywords in [(remote, {"reduce": True}), (table, {})]:
        vm.morph(data, "scatter:x,y", "bar:kind", size=SIZE, **keywords).save(tmp_path / "a.svg", at=0)
        texts.append((tmp_path / "a.svg").read_text())
    assert "200,000 rows, reduced to" in texts[0]
    reduced, whole = (int(re.search(r">(\d+)\+<", text)[1]) for text in texts)
    assert reduced == whole


def test_parallel_coordinates_count_every_row_and_brush_exactly(table, remote, tmp_path):
    keywords = {"size": SIZE, "columns": ["x", "y", "kind", "whole"], "brush": {"x": (0.5, 1)}, "sample": 0}
    whole = vm.pixelplex(table, **keywords)
    del keywords["sample"]
    reduced = vm.pixelplex(remote, reduce=True, **keywords)
    assert_alike(reduced.frame(), whole.frame())
    assert np.allclose(reduced.counts().sum(axis=0), whole.counts().sum(axis=0), rtol=1e-3)
    reduced.save(tmp_path / "a.svg")
    assert f"{len(whole.selected_rows):,} of 200,000 rows selected" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("frame_of", [pa.table, pa.Table.to_pandas, pl.LazyFrame])
def test_frames_in_memory_are_reduced_too(table, frame_of):
    views, keywords = ("scatter:x,y", "bar:kind,whole"), {"filter": {"x": (0, None)}}
    reduced = vm.morph(frame_of(table), *views, reduce=True, **keywords)
    assert reduced.values(1).to_pydict() == vm.morph(table, *views, **keywords).values(1).to_pydict()


def test_what_needs_single_rows_is_refused(table):
    rows = duckdb.from_arrow(table)
    for view, keywords, said in [
        ("table", {}, "to="),
        ("bar:kind", {"highlight": 3}, "highlight="),
        ("bar:knid", {}, "kind"),
    ]:
        with pytest.raises(ValueError, match=said):
            vm.morph(rows, "bar:kind", view, reduce=True, **keywords)
