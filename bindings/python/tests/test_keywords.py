"""Keywords take the values that people have at hand, and mean exactly those."""

import inspect
import io

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest
import vizmorph as vm
from PIL import Image

FILMS = pd.DataFrame(
    {"genre": ["Action", "Comedy", "Action|Comedy", "a..b", "Drama"], "gross": [1, 2, 4, 8, 16]}, index=list("vwxyz")
)
BARS = "bar:genre,gross"


def bars(scene):
    values = scene.values().to_pydict()
    return dict(zip(values["label"], values["value"], strict=True))


@pytest.mark.filterwarnings("ignore::vizmorph.VizmorphWarning")
@pytest.mark.parametrize("genres", [["Action", "Comedy"], ["Action|Comedy"], ["a..b", "Action|Comedy", "Drama"]])
def test_a_list_keeps_exactly_its_values(genres):
    expected = FILMS[FILMS.genre.isin(genres)].set_index("genre").gross.to_dict()
    assert bars(vm.chart(FILMS, BARS, filter={"genre": genres})) == expected
    assert bars(vm.Story(FILMS).step(BARS, filter={"genre": np.array(genres)})) == expected
    assert bars(vm.chart(duckdb.from_df(FILMS), BARS, filter={"genre": genres}, reduce=True)) == expected
    assert FILMS.gross.iloc[vm.chart(FILMS, BARS, brush={"genre": genres}).selected_rows].sum() == sum(
        expected.values()
    )


def test_text_is_still_read_as_on_the_command_line():
    for chosen in ("genre=Action|Drama", {"genre": "Action|Drama"}, {"gross": [1, (10, None)]}):
        assert bars(vm.chart(FILMS, BARS, filter=chosen)) == {"Action": 1, "Drama": 16}


def test_an_order_may_hold_any_value():
    order = ["Drama", "Action|Comedy", "a..b", "Comedy", "Action"]
    assert list(bars(vm.chart(FILMS, BARS, categories={"genre": order}))) == order


@pytest.mark.parametrize(
    "mask",
    [
        FILMS.gross.isin([1, 4, 8]),
        FILMS.gross.isin([1, 4, 8]).to_numpy(),
        [True, False, True, True, False],
        pl.Series([True, None, True, True, False]),
        pd.Series([True, None, True, True, False], index=FILMS.index, dtype="boolean"),
    ],
)
def test_a_mask_chooses_rows(mask):
    assert bars(vm.chart(FILMS, BARS, filter=mask)) == {"Action": 1, "Action|Comedy": 4, "a..b": 8}
    assert bars(vm.Story(FILMS, [BARS]).step(BARS, filter=mask)) == {"Action": 1, "Action|Comedy": 4, "a..b": 8}
    assert vm.chart(FILMS, BARS, brush=mask).selected_rows.tolist() == [0, 2, 3]


def test_a_mask_of_other_rows_is_refused():
    with pytest.raises(ValueError, match="filter=: the mask has 2 entries, and the data has 5 rows"):
        vm.chart(FILMS, BARS, filter=[True, False])
    with pytest.raises(ValueError, match="the mask has 2 entries"):
        vm.Story(FILMS).step(BARS, brush=[True, False]).frame()
    with pytest.raises(ValueError, match="index differs"):
        vm.chart(FILMS, BARS, filter=(FILMS.gross > 2).iloc[::-1])
    with pytest.raises(ValueError, match="reduce=True"):
        vm.chart(duckdb.from_df(FILMS), BARS, filter=FILMS.gross > 2, reduce=True)


def test_numpy_scalars_and_numbered_columns_work_as_their_plain_twins_do():
    frame = pd.DataFrame(np.random.default_rng(1).integers(0, 4, (40, 3)))

    def picture(number, real, truth, columns):
        story = vm.Story(frame, columns=columns, bare=truth(False), size=(number(320), number(240)))
        story.step("bar:0", color=number(1), bin_width=real(0.1), hold=real(0.5), highlight=number(3))
        story.step("parallel", keep=truth(False), log=columns[:0], filter={number(2): (number(1), None)})
        return story.duration, story.frame(0).tobytes(), story.frame(1).tobytes()

    assert picture(np.int64, np.float32, np.bool_, frame.columns) == picture(int, float, bool, ["0", "1", "2"])


def test_frames_run_from_the_start_to_the_end():
    scene = vm.morph(FILMS, BARS, "pie:genre,gross", duration=2, size=(200, 150))
    frames = list(scene.frames(fps=2.5))
    assert len(frames) == 5
    assert all(np.array_equal(frame, scene.frame(index / 4)) for index, frame in enumerate(frames))


def test_a_scene_is_saved_into_an_open_file(tmp_path):
    scene = vm.chart(FILMS, BARS, size=(200, 150))
    scene.save(picture := io.BytesIO(), format="png")
    assert np.array_equal(Image.open(picture).convert("RGBA"), scene.frame())
    with open(tmp_path / "bars.svg", "w", encoding="utf-8") as file:
        scene.save(file)
    assert "<svg" in (tmp_path / "bars.svg").read_text(encoding="utf-8")
    with pytest.raises(ValueError, match="format="):
        scene.save(io.BytesIO())
    with pytest.raises(TypeError, match="not text"):
        scene.save(io.StringIO(), format="png")


def test_help_lists_the_views_and_the_signature_names_the_keywords():
    assert "treemap-squarified" in vm.chart.__doc__
    assert {"bin_width", "cells", "top"} <= set(inspect.signature(vm.chart).parameters)


YEARS = {"town": list("ABABAB"), "year": [1990, 1990, 2000, 2000, 2010, 2010], "people": [1, 2, 4, 8, 16, 32]}


def test_a_time_gives_the_frame_and_the_values_of_that_time():
    scene = vm.animate(YEARS, "bar:town,people", time="year", key="town", size=(200, 150))
    assert scene.values(time=np.int64(2000))["value"].to_pylist() == [4, 8]
    assert np.array_equal(scene.frame(time=1990), scene.frame(0))
    assert np.array_equal(scene.frame(time=2010), scene.frame(1))
    with pytest.raises(ValueError, match="2050"):
        scene.frame(time=2050)
    with pytest.raises(ValueError, match="time"):
        vm.chart(FILMS, BARS).frame(time=1990)


def test_rows_are_followed_by_name_as_by_number():
    def picture(**keywords):
        return vm.chart(FILMS, "swarm:gross", label="genre", size=(320, 240), **keywords).frame().tobytes()

    assert picture(highlight=[0, "Action|Comedy"]) == picture(highlight=[0, 2]) != picture(highlight=0)
    with pytest.raises(ValueError, match="Western"):
        picture(highlight="Western")


@pytest.mark.parametrize("name", ["a,b", "a=b", "--a", 'a "b"', "a|b", "a..b"])
def test_a_column_may_have_any_name(name):
    films = FILMS.assign(**{name: [1, 10, 100, 1000, 10000]})
    scene = vm.chart(films, BARS, filter={name: (10, 1000)})
    assert bars(scene) == {"Comedy": 2, "Action|Comedy": 4, "a..b": 8}
    axes = vm.chart(films, "parallel", columns=[name, "gross"], log=name, color=name, size=(320, 240))
    assert axes.frame().shape == (240, 320, 4)


def test_a_look_takes_dicts_and_a_step_may_have_its_own_and_cut(tmp_path):
    story = vm.Story(FILMS, name={"gross": "Takings"}, number_format={"gross": "$.2f"}, hide=["grid", "counts"])
    story.step(BARS, subtitle="First", colors={"Drama": "red"}, rule={"gross": "3#Even"}, band={"gross": (5, 6)})
    story.step("donut:town,people", data=YEARS, cut=True, subtitle="Second")
    story.save(tmp_path / "first.svg", at=0)
    first = (tmp_path / "first.svg").read_text(encoding="utf-8")
    assert all(f">{text}<" in first for text in ("First", "Takings", "$16.00", "Even"))
    assert bars(story) == {"A": 21, "B": 42}


@pytest.mark.parametrize("view", ["area:year,people", "stream:year,people", "donut:town,people"])
def test_the_engine_gives_areas_and_donuts_their_own_numbers(view):
    rows = pd.DataFrame(YEARS)
    rows = pd.concat([rows, rows, rows.assign(town=None)])
    chosen = {"color": "town", "filter": 'town!=""'}
    reduced = vm.chart(duckdb.from_df(rows), view, reduce=True, **chosen).values().to_pylist()
    assert sorted(reduced, key=str) == sorted(vm.chart(rows, view, **chosen).values().to_pylist(), key=str)
