"""Drawings for Jupyter."""

from __future__ import annotations

from rsbdd.errors import RsbddError
from rsbdd.render.drawing import image

MOST_DOT_LINES = 2000


def notebook_image(dot: str) -> str | None:
    """None makes a notebook fall back on the text form."""
    try:
        return image(dot, "svg").decode() if dot.count("\n") <= MOST_DOT_LINES else None
    except RsbddError:
        return None
