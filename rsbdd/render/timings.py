"""The figures that `--benchmark` and `--plot` print."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Iterator, Sequence

_MOST_BARS = 10
_LONGEST_BAR = 40


def spread(seconds: Sequence[float]) -> Iterator[str]:
    yield f"runs: {len(seconds)}\n"
    measures = {"min": min, "max": max, "median": statistics.median, "mean": statistics.fmean}
    for name, measure in {**measures, "standard deviation": statistics.pstdev}.items():
        yield f"{name}: {measure(seconds):.6f} s\n"  # type: ignore[operator]


def histogram(seconds: Sequence[float]) -> Iterator[str]:
    bars, least = min(_MOST_BARS, len(seconds)), min(seconds)
    step = (max(seconds) - least) / bars or 1.0
    heights = Counter(min(int((time - least) / step), bars - 1) for time in seconds)
    for bar in range(bars):
        length = -(-heights[bar] * _LONGEST_BAR // max(heights.values()))
        yield f"{least + bar * step:10.6f} s | {'#' * length} {heights[bar]}\n"
