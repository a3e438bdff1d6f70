"""One style for every figure, and the same bytes for the same numbers."""

import base64
import html
import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from ciaxioms.support.escaping import visible
from ciaxioms.support.messages import logger

#: Okabe and Ito's palette, with a marker for each colour so that print in grey still works.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")

_DRAWING = threading.RLock()
_STYLE: Any = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "axes.grid": True,
    "axes.axisbelow": True,
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "grid.color": "#ececec",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "svg.fonttype": "none",
    "svg.hashsalt": "ciaxioms",
    "text.parse_math": False,  # a name with dollar signs is not a formula
    "text.usetex": False,
}


@contextmanager
def style() -> Iterator[None]:
    """Of the user's own settings only the fonts are kept, which their names may need.

    matplotlib's settings are global, so threads take turns, or one would restore another's.
    """
    with _DRAWING:
        fonts: Any = matplotlib.rcParams.find_all(r"^font\.(family|serif|sans-serif)$")
        with matplotlib.style.context(["default", dict(fonts), _STYLE]):
            yield


def quiet_about_fonts() -> AbstractContextManager[object]:
    """A missing character is reported once, when the figure is saved."""
    return warnings.catch_warnings(action="ignore", category=UserWarning)


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def figure_bytes(figure: Figure, kind: str) -> bytes:
    """The figure as ``svg`` or ``png``."""
    content = io.BytesIO()
    metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    with style(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(content, format=kind, dpi=160, metadata=metadata)
    if kind == "png" and any("missing from" in str(warning.message) for warning in caught):
        logger.warning("the font lacks some characters of the names; an SVG file can show them")
    return visible(content.getvalue().decode()).encode() if kind == "svg" else content.getvalue()


def figure_html(figure: Figure, description: str) -> str:
    """An image element that holds the figure, for a notebook."""
    source = "data:image/svg+xml;base64," + base64.b64encode(figure_bytes(figure, "svg")).decode()
    return f'<img src="{source}" alt="{html.escape(description)}" style="max-width: 100%">'
