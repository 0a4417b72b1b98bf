"""Draws routing.png: critical masses under two routings of the same networks. Run it from here."""

import warnings

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr

import pgr_rs as pgr

GAMMAS, NETWORKS = (2.1, 2.5, 2.9), 40
GRID = {"b": [10, 15, 20, 30], "c0": np.arange(1, 25) / 25, "realizations": 1}
ROUTINGS = {
    "greedy": (lambda network: network, "#0072B2"),
    "shortest paths": (lambda network: pgr.route_by_cost(network.edges), "#D55E00"),
}

# A single run says too little for the warnings to mean anything.
warnings.simplefilter("ignore")
_, panels = plt.subplots(1, len(GAMMAS), figsize=(7, 3), sharey=True, layout="constrained")
for ax, gamma in zip(panels, GAMMAS, strict=True):
    model = pgr.H2(gamma=gamma, calibrate=True, keep="giant")
    for name, (routed, colour) in ROUTINGS.items():
        runs = [pgr.sweep(routed(model.generate(k)), **GRID, seed=k) for k in range(NETWORKS)]
        grid = xr.concat([run[["functional"]] for run in runs], "realization")
        mass = pgr.critical_mass(grid.assign_coords(realization=range(NETWORKS))).squeeze()
        print(gamma, name, mass[["threshold", "low", "high"]].to_pandas().round(2), sep="\n")
        ax.plot(mass.b, mass.threshold, "o-", color=colour, markersize=4, label=name)
        ax.fill_between(mass.b, mass.low, mass.high, color=colour, alpha=0.2, linewidth=0)
    ax.set(title=f"γ = {gamma}", xlabel="Reward b", xticks=GRID["b"], xlim=(8, 32), ylim=(0, 1))
    ax.spines[["top", "right"]].set_visible(False)
panels[0].set_ylabel("Critical mass")
panels[0].legend(frameon=False)
plt.savefig("routing.png", dpi=130)
