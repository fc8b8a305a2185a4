"""Calls into the engine, with a progress bar, and with its errors and warnings in Python's terms."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cache
from time import monotonic
from typing import Any

from ._flags import blame, in_keywords

QUIET_SECONDS = 1.0


class VizmorphWarning(UserWarning):
    """Something was guessed, left out or not drawn."""


@contextmanager
def working(doing: str, keywords: Mapping[str, object] | None = None) -> Iterator[Callable[[float], None]]:
    """Gives the function that the engine reports its progress to. A bar shows only for work that takes a while."""
    start = monotonic()
    with ExitStack() as bars:

        @cache
        def bar() -> Any:  # noqa: ANN401
            from tqdm.auto import tqdm

            layout = "{l_bar}{bar}| {elapsed}"
            return bars.enter_context(tqdm(total=100, desc=doing, leave=False, disable=None, bar_format=layout))

        def on_progress(share: float) -> None:
            if monotonic() - start > QUIET_SECONDS:
                bar().update(round(100 * share) - bar().n)

        try:
            yield on_progress
        except ValueError as error:
            raise ValueError(blame(str(error), keywords or {})) from None


def pass_on(remarks: Iterable[str]) -> list[str]:
    """Warns of those that are warnings, and gives the notes."""
    notes = []
    for remark in map(in_keywords, remarks):
        if remark.startswith("note: "):
            notes.append(remark.removeprefix("note: "))
        else:
            warnings.warn(remark, VizmorphWarning, stacklevel=4)
    return notes
