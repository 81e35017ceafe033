"""A progress bar for compiling, on standard error."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from spacy_twolevel.progress import watched_by


def say(message: str) -> None:
    """Print a message on a line of its own, above the bar if there is one."""
    if "tqdm" in sys.modules:
        sys.modules["tqdm"].tqdm.write(message, file=sys.stderr)
    else:
        print(message, file=sys.stderr)


@contextmanager
def progress_bar(always: bool = False) -> Iterator[None]:
    """Show the steps that are reported inside the block: on a terminal only, unless `always`."""
    bars: list[Any] = []

    def show(step: str, done: int, total: int) -> None:
        if not bars:
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # Its thread outlives the bar, and would be running when workers are forked.
            layout = "{desc:<28}{percentage:3.0f}%|{bar}| {elapsed}"
            bars.append(stack.enter_context(tqdm(total=total, desc=step, leave=False, bar_format=layout)))
        bars[0].total, bars[0].n = total, done
        if step != bars[0].desc or sys.stderr.isatty():
            bars[0].set_description_str(step)

    with ExitStack() as stack:
        if always or sys.stderr.isatty():
            stack.enter_context(watched_by(show))
        yield
