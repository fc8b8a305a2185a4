"""What the Windows program does under Wine, against what the Linux program does. `scripts/systems` runs these."""

import shutil
from pathlib import Path

import pytest
from PIL import Image, ImageSequence
from programs import Program, Screen, difference, eventually

CARS = Path(__file__).parents[2] / "datasets/cars.csv"
MORPH = "morph demo:cars --from scatter:Weight,MPG --to bar:Origin --color Origin"
BARS = "chart --view bar:Origin --size 320x200"
# The two systems have different libraries for sines and powers, so an edge may differ by a rounding.
ROUNDING = 0.01


def copy_cars(path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(CARS, path)


def test_doctor_draws_a_frame(windows: Program) -> None:
    assert "a test frame was drawn" in windows.run("doctor")


@pytest.mark.parametrize(
    "scene",
    [
        f"{MORPH} --at 0.5",
        f"{MORPH} --at 0.5 --compute gpu",
        "chart demo:flare --view sunburst --title Größe",
        "pixelplex demo:cars --max-lines 0 --at 0.5",
        "transmogrify --example rose --at 0.5",
    ],
)
def test_a_png_is_the_one_from_linux(windows: Program, linux: Program, scene: str) -> None:
    scene = f"{scene} --size 640x360"
    assert difference(windows.picture(scene), linux.picture(scene)) < ROUNDING


@pytest.mark.parametrize("ending", ["svg", "pdf"])
def test_a_figure_is_the_one_from_linux(windows: Program, linux: Program, folder: Path, ending: str) -> None:
    windows.run(f"{MORPH} -o windows.{ending}")
    linux.run(f"{MORPH} -o linux.{ending}")
    assert (folder / f"windows.{ending}").read_bytes() == (folder / f"linux.{ending}").read_bytes()


def test_a_gif_has_the_frames_from_linux(windows: Program, linux: Program, folder: Path) -> None:
    scene = f"{MORPH} --size 320x200 --fps 5 --duration 1"
    windows.run(f"{scene} -o windows.gif")
    linux.run(f"{scene} -o linux.gif")
    with Image.open(folder / "windows.gif") as found, Image.open(folder / "linux.gif") as expected:
        pairs = zip(ImageSequence.Iterator(found), ImageSequence.Iterator(expected), strict=True)
        differences = [difference(*pair) for pair in pairs]
    assert len(differences) == 5
    assert max(differences) < 0.1


@pytest.mark.parametrize("kind", ["--interactive", "--fps 2 --duration 1"])
def test_a_page_is_the_one_from_linux(windows: Program, linux: Program, folder: Path, kind: str) -> None:
    copy_cars(folder / "data/cars.csv")
    windows.run(f"{BARS} {kind} -o page.html", r"data\cars.csv")
    found = (folder / "page.html").read_bytes()
    linux.run(f"{BARS} {kind} -o page.html", "data/cars.csv")
    assert found == (folder / "page.html").read_bytes()


def test_a_video_without_ffmpeg_says_how_to_get_it(windows: Program, folder: Path) -> None:
    assert "winget install ffmpeg" in windows.run(f"{MORPH} -o cars.mp4", status=1)
    assert not list(folder.iterdir())


@pytest.mark.parametrize(
    "name",
    [
        r"mes données\表 1.csv",
        "mes données/表 1.csv",
        r"D:\{folder}\mes données\表 1.csv",
        r"d:/{folder}/MES DONNÉES/表 1.CSV",
        r"D:mes données\表 1.csv",
        r"\\?\D:\{folder}\mes données\表 1.csv",
    ],
)
def test_a_path_is_read_however_it_is_spelled(windows: Program, linux: Program, folder: Path, name: str) -> None:
    copy_cars(folder / "mes données/表 1.csv")
    found = windows.picture(BARS, name.format(folder=folder.name))
    assert difference(found, linux.picture(BARS, "mes données/表 1.csv")) < ROUNDING


def test_files_are_written_and_replaced_on_another_drive(windows: Program, drive_c: Path) -> None:
    pictures = drive_c / "Mes images é"
    pictures.mkdir()
    (pictures / "a b.png").write_text("an older file")
    windows.run(f"{BARS} demo:cars -o", r"C:\Mes images é\a b.png")
    windows.run(f"{MORPH} --size 160x100 --fps 3 --duration 1 -o", "C:\\Mes images é\\frames\\")
    assert sorted(path.name for path in pictures.iterdir()) == ["a b.png", "frames"]
    assert len(list(pictures.glob("frames/*.png"))) == 3
    with Image.open(pictures / "a b.png") as picture:
        assert picture.size == (320, 200)


def test_an_input_is_not_replaced_under_another_spelling(windows: Program, folder: Path) -> None:
    copy_cars(folder / "cars.csv")
    said = windows.run(f"{BARS} cars.csv -o a.png --values", rf"d:\{folder.name}\CARS.CSV", status=1)
    assert "is the data that is being drawn" in said
    assert (folder / "cars.csv").read_bytes() == CARS.read_bytes()


def test_a_story_saved_on_windows_plays_on_linux(windows: Program, linux: Program, folder: Path) -> None:
    copy_cars(folder / "mes données/cars.csv")
    expected = windows.picture(f"{BARS} --save story.toml", rf"D:\{folder.name}\mes données\cars.csv")
    assert difference(windows.picture("play story.toml --size 320x200"), expected) == 0
    assert difference(linux.picture("play story.toml --size 320x200"), expected) < ROUNDING


def test_a_warning_names_a_file_as_the_user_would(windows: Program, folder: Path, drive_c: Path) -> None:
    copy_cars(drive_c / "Other data/cars.csv")
    windows.picture(f"{BARS} --save story.toml", r"C:\Other data\cars.csv")
    said = windows.run("play story.toml --size 320x200 -o a.png")
    assert r"reads C:\Other data\cars.csv, which is outside its folder" in said


def test_the_window_draws_and_takes_keys(windows: Program, linux: Program, screen: Screen) -> None:
    with screen.window(windows, f"{MORPH} --at 0") as window:
        window.shows("the start", linux.picture(f"{MORPH} --at 0"))
        window.press("End")
        window.shows("the end", linux.picture(MORPH))
        window.press("t")
        window.shows("the dark theme", linux.picture(f"{MORPH} --theme dark"))
        assert window.quit() == 0


def test_the_workspace_opens_and_remembers_a_file(
    windows: Program, screen: Screen, folder: Path, drive_c: Path
) -> None:
    copy_cars(folder / "mes données.csv")

    def recent() -> list[str]:
        lists = drive_c.glob("users/*/AppData/Roaming/vizmorph/recent.txt")
        return [line for file in lists for line in file.read_text(encoding="utf-8").splitlines()]

    with screen.window(windows, "open", "mes données.csv") as window:
        eventually("a chart", lambda: window.screenshot((640, 480)).getcolors(100) is None)
        assert "mes données.csv" in screen.xdotool(f"getwindowname {window.id}")
        assert window.quit() == 0
    assert recent()[0] == rf"D:\{folder.name}\mes données.csv"
