"""New data for a scene, and finer cells for a reader who zooms or brushes."""

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import vizmorph as vm
from vizmorph import _work


def bars(scene):
    values = scene.values().to_pydict()
    return dict(zip(values["label"], values["value"], strict=True))


def test_update_replaces_the_rows_and_append_adds_to_them():
    scene = vm.chart({"shop": ["north", "south"], "sold": [1, 2]}, "bar:shop,sold")
    scene.append(pd.DataFrame({"sold": [10, 5], "shop": ["south", "west"]}))
    scene.append(pd.DataFrame({"sold": [], "shop": []}))
    assert bars(scene) == {"north": 1, "south": 12, "west": 5}
    scene.update([{"shop": "east", "sold": 7}])
    assert bars(scene) == {"east": 7}
    assert scene.selected().to_pylist() == [{"shop": "east", "sold": 7}]


def test_data_that_does_not_fit_is_refused_or_warned_of():
    scene = vm.chart({"shop": ["north"], "sold": [1]}, "bar:shop,sold")
    with pytest.raises(ValueError, match='no column named "sold"'):
        scene.update({"shop": ["south"], "price": [2]})
    with pytest.raises(ValueError, match='the data has "shop", "sold"'):
        scene.append({"a": [1]})
    with pytest.warns(vm.VizmorphWarning, match='no column "price"'):
        scene.append({"shop": ["north"], "sold": [2], "price": [3]})
    assert bars(scene) == {"north": 3}
    with pytest.raises(ValueError, match=r"use append\(\)"):
        vm.chart({"shop": ["north"]}, "bar:shop", follow=True)


def test_an_old_category_keeps_its_colour():
    def colour_of_ash(scene):
        """The lowest bar's colour: the rarest of those that fill much of the picture, but for the white page."""
        colours, counts = np.unique(scene.frame(size=(300, 200))[..., :3].reshape(-1, 3), axis=0, return_counts=True)
        is_bar = (counts > 2000) & (colours.min(axis=1) < 250)
        return colours[is_bar][counts[is_bar].argmin()].tolist()

    old, new = {"kind": ["ash"] * 2}, {"kind": ["oak"] * 3}
    scene = vm.chart(old, "bar:kind", color="kind", bare=True)
    before = colour_of_ash(scene)
    scene.append(new)
    fresh = vm.chart({"kind": old["kind"] + new["kind"]}, "bar:kind", color="kind", bare=True)
    assert colour_of_ash(scene) == before != colour_of_ash(fresh)


def test_a_saved_story_holds_the_new_rows_and_the_file_is_left_alone(tmp_path):
    (tmp_path / "wide.csv").write_text("t,a,b\n1,1,2\n2,3,4\n")
    scene = vm.animate(tmp_path / "wide.csv", "bar:series,value", time="t", series_columns=("a", "b"), window=2)
    scene.append({"t": [3], "a": [10], "b": [20]})
    scene.save(tmp_path / "story.toml")
    assert bars(vm.play(tmp_path / "story.toml")) == bars(scene) == {"a": 13, "b": 24}
    assert len(scene.selected_rows) == 4
    assert (tmp_path / "wide.csv").read_text().count("\n") == 3


def test_the_widget_is_sent_the_new_rows():
    scene = vm.chart({"x": [1, 2], "y": [1, 2]}, "scatter:x,y")
    before = scene.widget.bundle
    scene.widget.mask = b"\x01"
    scene.append({"x": [3], "y": [3]})
    assert scene.widget.rows == 3
    assert scene.widget.bundle != before
    assert scene.selected_rows.tolist() == [0, 1, 2]


def test_saving_says_that_the_players_selection_is_left_out(tmp_path, recwarn):
    scene = vm.chart({"x": [1, 2], "y": [1, 2]}, "scatter:x,y", brush="x=1..1")
    scene.widget.mask = b"\x01"
    scene.save(tmp_path / "same.png")
    assert not [own for own in recwarn if "selected" in str(own.message)]
    scene.widget.mask = b"\x02"
    with pytest.warns(vm.VizmorphWarning, match="selected in the player"):
        scene.save(tmp_path / "other.png")


@pytest.fixture
def points():
    random = np.random.default_rng(0)
    table = pa.table({name: random.random(20_000) for name in "xyz"})
    return table, duckdb.from_arrow(table)


def cells_for(scene, **focus):
    recipe = scene._recipe.reduction.recipe({"domains": [], "brushes": [], **focus})
    return {name: np.array(own) for name, own in recipe.sources.named["<data>"].table.to_pydict().items()}


def test_a_zoom_asks_the_engine_for_finer_cells(points):
    table, relation = points
    scene = vm.chart(relation, "scatter:x,y", reduce=True, size=(40, 30))
    zoom = [{"column": name, "from": 0.5, "to": 0.6} for name in "xy"]

    def within(columns):
        return np.all([(np.array(columns[name]) >= 0.5) & (np.array(columns[name]) <= 0.6) for name in "xy"], axis=0)

    coarse, fine = cells_for(scene), cells_for(scene, domains=zoom)
    assert within(coarse).sum() < 25
    assert within(fine).sum() > 150
    assert fine["rows in the cell"][within(fine)].sum() == within(table).sum()

    before = scene.widget.bundle
    scene.widget._handle_custom_msg({"focus": {"domains": zoom, "brushes": []}}, [])
    assert scene.widget.rows == len(fine["x"])
    assert scene.widget.bundle != before


def test_a_brush_is_counted_exactly_on_every_axis(points):
    table, relation = points
    scene = vm.chart(relation, "parallel:x,y,z", reduce=True, size=(60, 20))
    cells = cells_for(scene, brushes=[{"column": "z", "from": 0.31, "to": 0.47}])
    x, z = table["x"].to_numpy(), table["z"].to_numpy()
    brushed = (cells["z"] >= 0.31) & (cells["z"] <= 0.47)
    assert cells["rows in the cell"][brushed].sum() == ((z >= 0.31) & (z <= 0.47)).sum()
    is_low = cells["x"] < (x.min() + x.max()) / 2
    assert (
        cells["rows in the cell"][brushed & is_low].sum()
        == ((z >= 0.31) & (z <= 0.47) & (x < (x.min() + x.max()) / 2)).sum()
    )
    assert np.abs(np.average(cells["z"], weights=cells["rows in the cell"]) - z.mean()) < 0.03


def test_a_reduced_chart_is_updated_from_its_engine():
    scene = vm.chart(duckdb.sql("select 'a' as kind from range(5)"), "bar:kind", reduce=True)
    scene.update(duckdb.sql("select if(range < 3, 'a', 'b') as kind from range(9)"))
    assert bars(scene) == {"a": 3, "b": 6}
    with pytest.raises(ValueError, match=r"call update\(\)"):
        scene.append({"kind": ["c"]})


def test_a_notebooks_progress_bar_goes_when_the_work_ends_early(monkeypatch):
    from tqdm import auto, notebook

    shown = []
    # tqdm has had both names for IPython's function.
    monkeypatch.setattr(notebook, "_display" if hasattr(notebook, "_display") else "display", shown.append)
    monkeypatch.setattr(auto, "tqdm", notebook.tqdm)
    monkeypatch.setattr(_work, "QUIET_SECONDS", -1)
    with _work.working("Packing") as on_progress:
        on_progress(0.0, None)
        assert shown[0].comm is not None
    assert shown[0].comm is None
