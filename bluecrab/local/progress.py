"""A progress bar, for a terminal or a notebook. It is gone when the run ends."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

Progress = Callable[[float], object]
"""Is told the share of a job that is done, from 0 to 1."""

_REDRAW_SECONDS = 0.2


def progress_bar(title: str, wanted: bool | Progress | None) -> AbstractContextManager[Progress]:
    """A bar if `wanted` is True, or if it is None and a person is watching.

    A function is used in place of the bar.
    """
    if callable(wanted):
        return nullcontext(wanted)
    if wanted is None:
        wanted = _is_notebook() or bool(sys.stderr and sys.stderr.isatty())
    if not wanted:
        return nullcontext(lambda share: None)
    return _in_notebook(title) if _is_notebook() else _in_terminal(title)


def _is_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


@contextmanager
def _in_notebook(title: str) -> Iterator[Progress]:
    from IPython.display import display

    def bar(share: float) -> dict[str, str]:
        return {
            "text/plain": f"{title} {share:.0%}",
            "text/html": f'{title} <progress value="{share:.3f}"></progress> {share:.0%}',
        }

    shown, drawn_at = display(bar(0), raw=True, display_id=True), time.monotonic()

    def redraw(share: float) -> None:
        nonlocal drawn_at
        if time.monotonic() - drawn_at > _REDRAW_SECONDS:
            shown.update(bar(share), raw=True)
            drawn_at = time.monotonic()

    try:
        yield redraw
    finally:
        shown.update({"text/plain": ""}, raw=True)


@contextmanager
def _in_terminal(title: str) -> Iterator[Progress]:
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    # A file cannot be drawn over, so there the bar is written once, as it ends.
    with rich.progress.Progress(
        console=console, transient=console.is_terminal, redirect_stdout=False
    ) as bar:
        task = bar.add_task(title, total=1)
        yield lambda share: bar.update(task, completed=share)
