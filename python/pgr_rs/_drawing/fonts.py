"""TrueType fonts in PDF and EPS files: journals refuse Matplotlib's default, Type 3."""

from __future__ import annotations

from functools import partial
from typing import Any

import matplotlib
from matplotlib.figure import Figure


def embed_truetype(figure: Figure) -> None:
    """Make this figure's `savefig` embed TrueType fonts. Other figures are left alone."""
    # The font type is no property of a figure or an artist: the writers read it from rcParams,
    # last of all when they close the file. A partial, unlike a closure, can be pickled.
    vars(figure).setdefault("savefig", partial(_save, figure))


def _save(figure: Figure, fname: Any, **options: Any) -> None:
    from matplotlib.backends.backend_pdf import PdfPages

    # PdfPages embeds its fonts after this call, and they must be of the type the text was set in.
    pages = isinstance(fname, PdfPages)
    with matplotlib.rc_context(None if pages else {"pdf.fonttype": 42, "ps.fonttype": 42}):
        type(figure).savefig(figure, fname, **options)
