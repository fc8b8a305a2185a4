"""A tap on charts that other programs drew gives their numbers back."""

import re

import drawn_charts
import numpy as np
import pytest
import vizmorph as vm
from PIL import Image


@pytest.mark.parametrize(("draw", "count"), [(drawn_charts.pie, 42), (drawn_charts.jagged_pie, 8)])
def test_shares_are_within_one_percentage_point(draw, count):
    for seed in range(count):
        chart = draw(seed)
        percents = vm.transmogrify(chart.picture, from_=chart.fit, to="bars").values()["percent"].to_pylist()
        assert percents == pytest.approx(chart.truth, abs=1), seed


def test_heights_are_within_three_pixels():
    for seed in range(28):
        chart = drawn_charts.stack(seed)
        values = vm.transmogrify(chart.picture, from_=chart.fit, to="flat").values()
        x, heights = (values[name].to_numpy() for name in ("x", "height"))
        assert (x[0], x[-1]) == pytest.approx(chart.truth[[0, -1], 0], abs=4), seed
        # On a steep edge, one pixel to the side is several up. Where a gridline hides the edge, it is a guess.
        near = np.array([np.interp(x + aside, *chart.truth.T) for aside in (-1, 0, 1)])
        errors = abs(heights - heights.clip(near.min(axis=0), near.max(axis=0)))
        assert np.mean(errors <= 3) > 0.99, seed


def test_a_line_is_followed_from_end_to_end_across_others(tmp_path):
    lost = []
    for seed in range(14):
        chart = drawn_charts.lines(seed)
        vm.transmogrify(chart.picture, from_=chart.fit, to="rect").save(tmp_path / "line.toml")
        trace = re.search(r'"trace:\d+:([^"]*)', (tmp_path / "line.toml").read_text())[1]
        points = np.array(trace.split(","), float).reshape(-1, 2)
        found, true = (np.hypot(*np.diff(own, axis=0).T).sum() for own in (points, chart.truth))
        if abs(found / true - 1) > 0.03 or abs(points[[0, -1]] - chart.truth[[0, -1]]).max() > 15:
            lost.append(seed)
    # That line runs under another for hundreds of pixels.
    assert set(lost) <= {13}


def test_where_nothing_fits_it_says_so():
    noise = np.random.default_rng(0).integers(120, 136, (400, 600, 3), np.uint8)
    for picture in (Image.new("RGB", (600, 400), "white"), noise):
        with pytest.raises(ValueError, match="no pie, ring, band or line fits at 300,200"):
            vm.transmogrify(picture, from_="fit:300,200", to="bars")


def kinds_fitted(picture, taps, folder):
    kinds = set()
    for x, y in taps:
        try:
            vm.transmogrify(picture, from_=f"fit:{x},{y}", to="rect", labels="warped").save(folder / "fit.toml")
            kinds.add(re.search(r'shapes = \[\s*"(\w+)', (folder / "fit.toml").read_text())[1])
        except ValueError as error:
            assert "no pie, ring, band or line fits" in str(error)
    return kinds


@pytest.mark.parametrize("name", drawn_charts.UNFIT)
def test_a_chart_of_another_kind_gets_no_shape(name, tmp_path):
    taps = [(x, y) for x in (256, 320, 384) for y in (160, 213, 266, 320)]
    assert kinds_fitted(drawn_charts.unfit(name), taps, tmp_path) == set()


def test_a_rose_of_stacked_bars_is_round_and_a_hill_on_a_map_is_no_band(tmp_path):
    taps = [(x, y) for x in (150, 250, 350) for y in (150, 250, 350)]
    assert kinds_fitted("demo:rose", taps, tmp_path) == {"circle"}
    assert kinds_fitted("demo:map", taps, tmp_path) <= {"trace"}
