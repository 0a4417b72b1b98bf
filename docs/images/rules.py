"""Draws rules.png: the critical mass under each rule. Run it from this folder."""

import matplotlib.pyplot as plt
import numpy as np

import pgr_rs as pgr

network = pgr.H2(n=1000, calibrate=True, keep="giant").generate(seed=3)
hub, nodes = int(network.degree.argmax()), np.arange(network.n_nodes)
SINGLE = [
    ("noise", 20),
    ("update", "imitate_best"),
    ("update", "best_response"),
    ("compare", "per_link"),
    ("mutation", 0.001),
    ("revision", 0.3),
    ("commitment", 20),
    ("fee", 2),
    ("detour", 1),
    ("boycott", 1),
    ("messages", 4),
    ("sends", "degree"),
    ("receives", "degree"),
]
RULES = {
    "the paper's rules": pgr.Rules(),
    **{f"{name}={value!r}": pgr.Rules(**{name: value}) for name, value in SINGLE},
    "cost 0.5, 2.5 and 4.5 in turn": pgr.Rules(cost=0.5 + 2 * (nodes % 3)),
    "the largest hub refuses": pgr.Rules(refusers={hub}),
    "the same, with detour=1": pgr.Rules(refusers={hub}, detour=1),
}
SHARES = np.r_[0, 0.005, 0.01, 0.02, 0.035, np.arange(2, 41) / 40]

_, ax = plt.subplots(figsize=(7, 5), layout="constrained")
for row, (name, rules) in enumerate(RULES.items()):
    grid = pgr.sweep(network, b=20, c0=SHARES, rules=rules, rounds=200, realizations=200, seed=1)
    mass = pgr.critical_mass(grid).squeeze()
    print(f"{name}: {mass.threshold:.3f} ({mass.low:.3f} to {mass.high:.3f})")
    if mass.threshold.notnull():
        ax.plot([mass.low, mass.high], [row, row], color="#0072B2")
        ax.plot(mass.threshold, row, "o", color="#0072B2", markersize=5)
    elif grid.p_functional.min() > 0.5:
        ax.text(0.01, row, "none: even no adopter at all will do", va="center", style="italic")
    else:
        ax.text(0.99, row, "no start is enough", va="center", ha="right", style="italic")
    if row == 0:
        ax.axvline(mass.threshold, color="#BBBBBB", zorder=0)
ax.set_yticks(range(len(RULES)), RULES)
ax.set(xlim=(0, 1), ylim=(len(RULES) - 0.5, -0.5), xlabel="Critical mass, with its 95% interval")
ax.spines[["top", "right"]].set_visible(False)
plt.savefig("rules.png", dpi=130)
