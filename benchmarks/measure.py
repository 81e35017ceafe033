"""What the benchmarks share. They count CPU time, which other work on the machine disturbs least."""

import random
import resource
import subprocess
import time
from collections.abc import Callable, Iterable
from pathlib import Path


def cpu_seconds() -> float:
    """Of this process and the children that it has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def seconds(job: Callable[[], object]) -> float:
    start = cpu_seconds()
    job()
    return cpu_seconds() - start


def best_seconds(jobs: dict[str, Callable[[], object]], rounds: int = 3) -> dict[str, float]:
    """The jobs take turns, so that a slow spell hits them all."""
    times = [{name: seconds(job) for name, job in jobs.items()} for _ in range(rounds)]
    return {name: min(each[name] for each in times) for name in jobs}


def run(*command: str | Path, stdin: Path | None = None) -> None:
    with open(stdin or "/dev/null", "rb") as source:
        subprocess.run(command, stdin=source, stdout=subprocess.DEVNULL, check=True)


def write_lines(path: Path, lines: Iterable[str]) -> Path:
    path.write_text("".join(line.removesuffix("\n") + "\n" for line in lines), encoding="utf-8")
    return path


def distinct_words(count: int) -> list[str]:
    """The commonest Finnish word forms, shuffled."""
    import wordfreq

    words = wordfreq.top_n_list("fi", count, "large")
    return random.Random(0).sample(words, len(words))


def running_words(count: int, accept: Callable[[str], object]) -> list[str]:
    """Finnish word forms, each drawn as often as it occurs in text."""
    import wordfreq

    frequencies = {word: share for word, share in wordfreq.get_frequency_dict("fi", "large").items() if accept(word)}
    return random.Random(0).choices(list(frequencies), list(frequencies.values()), k=count)
