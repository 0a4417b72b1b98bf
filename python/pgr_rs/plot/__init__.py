"""Matplotlib figures of results and networks.

Each function returns what it drew on, so ``.figure.savefig(path)`` saves it. `animate` returns
the animation.
"""

from ._adopters import adopters
from ._animation import animate
from ._disc import disc
from ._histograms import angular_histogram, success_histogram
from ._phase import phase_diagram
from ._series import time_series
from ._stress import stress
from ._thresholds import critical_mass

__all__ = [
    "adopters",
    "angular_histogram",
    "animate",
    "critical_mass",
    "disc",
    "phase_diagram",
    "stress",
    "success_histogram",
    "time_series",
]
