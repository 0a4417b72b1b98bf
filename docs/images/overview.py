"""Draws overview.png, the README's picture, beside this file."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import pgr_rs as pgr

model = pgr.H2(n=3000, calibrate=True)
run = pgr.simulate(
    model, b=25, c0=0.2, placement="sector", rounds=100, realizations=8, snapshots=[8], seed=1
)
grid = pgr.sweep(model, b=range(4, 41, 2), c0=np.arange(0.025, 0.9, 0.05), realizations=30, seed=1)
first = int(np.flatnonzero(run.functional)[0])

figure, axes = plt.subplots(1, 3, figsize=(12, 3.7), width_ratios=[1, 1.1, 1], layout="constrained")
pgr.plot.disc(run, realization=first, ax=axes[0]).set_title("A run that succeeds, at round 8")
pgr.plot.time_series(run, realization=first, ax=axes[1])
pgr.plot.phase_diagram(grid, ax=axes[2])
figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
