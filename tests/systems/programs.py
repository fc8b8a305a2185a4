"""Runs the program, drives its window, and compares pictures."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageChops, ImageGrab, ImageStat

# The Windows build is unoptimized, and shares the processor with a software adapter.
PATIENCE_SECONDS = 180


def eventually(what: str, check: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not check():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.5)


def difference(first: Image.Image, second: Image.Image) -> float:
    """The mean difference of the colour channels, from 0 to 255."""
    assert first.size == second.size
    return sum(ImageStat.Stat(ImageChops.difference(first.convert("RGB"), second.convert("RGB"))).mean) / 3


@dataclass
class Program:
    command: list[str]
    folder: Path
    environment: dict[str, str]

    def run(self, line: str, *more: str, status: int = 0) -> str:
        """Splits `line` at its spaces, and adds `more` as it is. Gives all that the program printed."""
        done = subprocess.run(
            [*self.command, *line.split(), *more],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE_SECONDS,
            check=False,
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    def picture(self, line: str, *more: str) -> Image.Image:
        self.run(line, *more, "-o", "picture.png")
        with Image.open(self.folder / "picture.png") as picture:
            return picture.convert("RGBA")


@dataclass
class Screen:
    # The value of DISPLAY.
    name: str

    def xdotool(self, line: str) -> str:
        environment = os.environ | {"DISPLAY": self.name}
        command = ["xdotool", *line.split()]
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False).stdout.strip()

    @contextmanager
    def window(self, program: Program, line: str, *more: str) -> Iterator["Window"]:
        """Starts the program, and gives its window the keyboard."""
        command = [*program.command, *line.split(), *more]
        search = "search --onlyvisible --name vizmorph"
        with subprocess.Popen(command, cwd=program.folder, env=program.environment) as process:
            try:
                eventually("a window", lambda: process.poll() is not None or self.xdotool(search))
                assert process.poll() is None, "the program ended before it had a window"
                window = Window(self, self.xdotool(search), process)
                self.xdotool(f"mousemove 1699 1099 windowfocus {window.id}")
                yield window
            finally:
                process.kill()


@dataclass
class Window:
    screen: Screen
    id: str
    process: "subprocess.Popen[bytes]"

    def screenshot(self, size: tuple[int, int]) -> Image.Image:
        """Its top left corner."""
        geometry = dict(line.split("=") for line in self.screen.xdotool(f"getwindowgeometry --shell {self.id}").split())
        left, top = int(geometry["X"]), int(geometry["Y"])
        return ImageGrab.grab((left, top, left + size[0], top + size[1]), xdisplay=self.screen.name)

    def shows(self, what: str, expected: Image.Image) -> None:
        eventually(what, lambda: difference(self.screenshot(expected.size), expected) < 0.1)

    def press(self, key: str) -> None:
        self.screen.xdotool(f"key {key}")

    def quit(self) -> int:
        """Gives the program's exit status."""
        self.press("q")
        return self.process.wait(PATIENCE_SECONDS)
