"""Calls into the engine, with a progress bar, and its warnings as Python's."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from time import monotonic
from typing import Any

from . import _native

QUIET_SECONDS = 1.0


class VizmorphWarning(UserWarning):
    """Something was guessed, left out or not drawn."""


@contextmanager
def working(doing: str) -> Iterator[Callable[[float, str | None], None]]:
    """Gives the function that the engine reports its progress to. A bar shows only for work that takes a while."""
    start = monotonic()
    with ExitStack() as bars:

        @cache
        def bar() -> Any:  # noqa: ANN401
            from tqdm.auto import tqdm

            layout = "{l_bar}{bar}| {elapsed}"
            shown = bars.enter_context(tqdm(total=100, desc=doing, leave=False, disable=None, bar_format=layout))
            # In a notebook, tqdm takes a bar that closes short of its end for a failure, and leaves it on show.
            bars.callback(setattr, shown, "n", 100)
            return shown

        def on_progress(share: float, stage: str | None) -> None:
            if monotonic() - start > QUIET_SECONDS:
                bar().set_description(stage or doing, refresh=False)
                bar().n = int(100 * share)
                bar().refresh()

        yield on_progress


def pass_on(remarks: Iterable[tuple[str, bool]]) -> list[str]:
    """Warns of the remarks that are warnings, and of any font that is missing. Gives those that are only notes."""
    notes = []
    for remark, is_note in [*remarks, *((missing, False) for missing in _native.missing_fonts())]:
        if is_note:
            notes.append(remark)
        else:
            warnings.warn(remark, VizmorphWarning, stacklevel=4)
    return notes
