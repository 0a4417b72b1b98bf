"""Matplotlib figures of results and networks.

Each function returns what it drew on, so ``.figure.savefig(path)`` saves it. `animate` returns
the animation.
"""

from ._animation import animate
from ._disc import disc
from ._histograms import angular_histogram, success_histogram
from ._phase import phase_diagram
from ._series import time_series
from ._thresholds import critical_mass

__all__ = [
    "angular_histogram",
    "animate",
    "critical_mass",
    "disc",
    "phase_diagram",
    "success_histogram",
    "time_series",
]
