"""Check the critical masses of synthetic networks against a separate implementation's.

    python benches/critical_masses.py [--realizations 100] [--checkpoint FOLDER]

The expected values come from a C++ implementation of the same rules (N = 10,000, T = 0.4, mean
degree 6, 100 to 200 realizations) and are good to about 0.03. The script prints a Markdown table
and exits with status 1 if any of ours is more than 0.06 away.
"""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np

import pgr_rs as pgr

TOLERANCE = 0.06
PLACEMENTS = ("random", "sector")
C0 = np.arange(1, 19) / 20

# (gamma, calibrate): {b: (random, sector)}
EXPECTED = {
    (2.1, True): {10: (0.31, 0.29), 20: (0.15, 0.15)},
    (2.1, False): {10: (0.48, 0.42), 20: (0.24, 0.20)},
    (2.3, False): {10: (0.51, 0.43), 20: (0.25, 0.18), 30: (0.18, 0.12)},
    (2.5, False): {10: (0.60, 0.53), 20: (0.32, 0.21), 30: (0.25, 0.14)},
    (2.7, False): {10: (0.78, 0.80), 20: (0.44, 0.29), 30: (0.32, 0.19)},
    (2.9, False): {20: (0.60, 0.54), 30: (0.47, 0.29)},
}


def measure(gamma, calibrate, options):
    folder = options.checkpoint and options.checkpoint / f"gamma-{gamma}-calibrate-{calibrate}"
    with warnings.catch_warnings():
        # The uncalibrated models are meant to miss their mean degree.
        warnings.filterwarnings("ignore", message=".*calibrate=True")
        grid = pgr.sweep(
            pgr.H2(gamma=gamma, calibrate=calibrate),
            b=list(EXPECTED[gamma, calibrate]),
            c0=C0,
            placement=PLACEMENTS,
            realizations=options.realizations,
            seed=options.seed,
            threads=options.threads,
            checkpoint=folder,
        )
    return pgr.critical_mass(grid)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--realizations", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--checkpoint", type=Path, help="a folder to resume from")
    options = parser.parse_args()

    print("| γ | calibrated | b | placement | expected | ours | 95% interval | difference |")
    print("|---|---|---|---|---|---|---|---|")
    met = []
    for (gamma, calibrate), by_reward in EXPECTED.items():
        masses = measure(gamma, calibrate, options)
        for b, pair in by_reward.items():
            for placement, expected in zip(PLACEMENTS, pair, strict=True):
                cell = masses.sel(b=b, placement=placement)
                ours, low, high = (float(cell[name]) for name in ("threshold", "low", "high"))
                met.append(abs(ours - expected) <= TOLERANCE)  # NaN is a miss
                print(
                    f"| {gamma} | {'yes' if calibrate else 'no'} | {b} | {placement} "
                    f"| {expected:.2f} | {ours:.3f} | {low:.3f} to {high:.3f} "
                    f"| {ours - expected:+.3f}{'' if met[-1] else ' MISSED'} |",
                    flush=True,
                )
    print(f"\n{sum(met)} of {len(met)} within {TOLERANCE}")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
