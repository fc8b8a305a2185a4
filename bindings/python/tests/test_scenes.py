"""Files, errors, interruptions, and the package itself."""

import os
import runpy
import signal
import subprocess
import sys
import threading
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pytest
import vizmorph as vm
from PIL import Image

HERE = Path(__file__).parent
TOWNS = {"town": list("ABCD"), "area": [1, 4, 9, 2], "people": [10, 40, 20, 30], "coast": list("yyny")}


def command(*words):
    return subprocess.run(
        [Path(sys.executable).with_name("vizmorph"), *words], capture_output=True, text=True, check=False
    )


def test_a_frame_is_the_commands_own(tmp_path):
    flags = "morph demo:cars --from scatter:Weight,MPG --to bar:Origin --color Origin --at 0.5 --size 640x360 -o"
    assert command(*flags.split(), tmp_path / "a.png").returncode == 0
    frame = vm.morph("demo:cars", "scatter:Weight,MPG", "bar:Origin", color="Origin").frame(0.5, size=(640, 360))
    assert frame.shape == (360, 640, 4) and np.array_equal(frame, Image.open(tmp_path / "a.png"))
    assert (command("morph").returncode, command("play", "none.toml").returncode) == (2, 1)
    assert "the player is built in" in command("doctor").stdout


def test_a_story_is_saved_with_its_data_and_plays_again(tmp_path, capsys):
    story = vm.Story(TOWNS, ["scatter:area,people"], color="coast", key="town")
    story.step("bar:coast,people", filter={"area": (2, None)}, caption="Large", notes=[{"text": "Here", "bar": "y"}])
    story.step("bar:coast,people", data=TOWNS | {"people": [1, 1, 1, 1]})
    assert [story.values(at)["value"].to_pylist() for at in story.stops[1:]] == [[20, 70], [1, 3]]
    story.save(tmp_path / "talk.toml")
    assert np.array_equal(vm.play(tmp_path / "talk.toml").frame(0.55), story.frame(0.55))
    story.save(tmp_path / "a.gif", size=(160, 120), fps=1)
    assert Image.open(tmp_path / "a.gif").n_frames == round(story.duration)
    story.save(tmp_path / "a.html", interactive=True)
    assert "the page holds all 4 rows" in capsys.readouterr().err
    vm.Story(TOWNS, ["bar:coast", "pie:coast"], page_layout="scroll").save(tmp_path / "a.html", interactive=True)
    assert 'data-layout="scroll"' in (tmp_path / "a.html").read_text()
    assert vm.morph(TOWNS, "table", "pie:coast", duration=0.1).bench()["frames"] == 3


def test_saving_a_story_replaces_no_file_that_it_reads(tmp_path):
    vm.Story(TOWNS, ["bar:coast,people"]).save(tmp_path / "talk.toml")
    data = tmp_path / "talk-data-1.arrow"
    before = data.read_bytes()
    other = TOWNS | {"people": [1, 1, 1, 1]}
    story = vm.Story(data, ["bar:coast,people"]).step("bar:coast,people", data=other, cut=True)
    with pytest.raises(ValueError, match="talk-data-1.arrow is the data"):
        story.save(tmp_path / "talk.toml")
    assert data.read_bytes() == before
    assert sorted(os.listdir(tmp_path)) == ["talk-data-1.arrow", "talk.toml"]


def test_a_story_warns_of_each_file_outside_its_folder(tmp_path):
    (tmp_path / "pay.csv").write_text("name,pay\nAda,7\n")
    story = tmp_path / "theirs" / "talk.toml"
    story.parent.mkdir()
    story.write_text("version = 3\ndata.file = '../pay.csv'\n[[step]]\nview = 'bar:name,pay'")
    with pytest.warns(vm.VizmorphWarning, match="pay.csv, which is outside its folder"):
        assert vm.play(story).values()["value"].to_pylist() == [7]


@pytest.mark.parametrize(
    ("keywords", "kind", "said"),
    [
        ({"color": "coats"}, ValueError, "color=.*coast"),
        ({"colr": "coast"}, TypeError, "colr=.*color="),
        ({"bins": -1}, ValueError, "bins="),
        ({"bins": 3, "bin_width": 2}, ValueError, "bin_width="),
        ({"trim": 80}, ValueError, "trim="),
        ({"theme": "pink"}, ValueError, "theme="),
        ({"filter": {"area": (50, 60)}}, ValueError, "filter="),
        ({"bare": "yes"}, TypeError, "bare="),
        ({"output": "a.png"}, TypeError, "output=.*save"),
        ({"to": "bar:nothing"}, ValueError, "to="),
        ({"data": {"a": [1], "b": [1, 2]}}, ValueError, "data: .*length"),
        ({"data": "none.csv"}, FileNotFoundError, "none.csv"),
        ({"data": 7}, TypeError, "data: "),
    ],
)
def test_an_error_names_its_keyword(keywords, kind, said):
    with pytest.raises(kind, match=said) as raised:
        vm.morph(**{"data": TOWNS, "from_": "table", "to": "bar:area"} | keywords)
    assert "--" not in str(raised.value)


def test_a_keyword_with_no_effect_is_warned_of():
    with pytest.warns(vm.VizmorphWarning, match="period="):
        vm.morph(TOWNS, "pie:coast", "pie:coast", period=7)


def test_long_work_lets_python_run_and_stops_on_ctrl_c(tmp_path):
    scene = vm.morph(TOWNS, "table", "pie:coast", duration=1e5)
    # The timer's thread needs the GIL to send this.
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        scene.save(tmp_path / "a.gif", size=(160, 120))
    assert scene.frame(size=(16, 12)).shape == (12, 16, 4)
    assert not list(tmp_path.iterdir())


def test_every_flag_has_a_typed_keyword(tmp_path):
    (tmp_path / "fresh.py").write_text(runpy.run_path(str(HERE.parents[2] / "scripts/write_keywords.py"))["source"]())
    fresh = runpy.run_path(str(tmp_path / "fresh.py"))
    for name, kept in vars(vm._keywords).items():
        if hasattr(kept, "__total__"):
            assert fresh[name].__annotations__ == kept.__annotations__, "run scripts/write_keywords.py"
    assert "bin_width: The exact width" in vm.morph.__doc__


def test_the_example_notebook_runs_and_has_pictures_to_fall_back_on():
    notebook = nbformat.read(HERE.parents[2] / "examples/tour.ipynb", 4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    # On a slow machine, a progress bar is shown too.
    shown = [data for data in shown if "image/png" in data or data["text/plain"].startswith("<vizmorph")]
    widget, still = ["application/vnd.jupyter.widget-view+json", "text/plain"], ["image/png", "text/html"]
    assert [sorted(data) for data in shown] == [widget, still, widget, still]


def test_tracks_and_scores_are_on_the_scenes_own_frames():
    scene = vm.morph("demo:cars", "bar:Origin", "pie:Origin", fps=5, duration=2, size=(400, 300))
    tracks, score = scene.tracks(), scene.score()
    assert tracks.column_names == ["frame", "time", "id", "label", "group", "x", "y", "width", "height", "opacity"]
    assert (tracks.num_rows, set(tracks["id"].to_pylist())) == (30, {"Europe", "Japan", "USA"})
    places = np.stack([tracks["x"], tracks["y"]], axis=1).reshape(10, 3, 2)
    assert score["path_length"] == pytest.approx(np.linalg.norm(np.diff(places, axis=0), axis=2).sum() / 3, rel=1e-3)

    views = ["scatter:Weight,MPG", "scatter:Year,Horsepower"]
    straight, wide = (
        vm.Story("demo:cars", views, path=path, stagger_by="none").score() for path in ("straight", "wide")
    )
    assert wide["path_length"] > straight["path_length"]
