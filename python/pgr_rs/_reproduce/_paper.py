"""What Kleineberg and Helbing (2017) report. Nothing here enters a run of ours."""

from __future__ import annotations

from dataclasses import dataclass

CITATION = (
    'K.-K. Kleineberg and D. Helbing, "Collective navigation of complex networks: '
    'Participatory greedy routing", Scientific Reports 7, 2897 (2017)'
)


@dataclass(frozen=True)
class Stated:
    """A number from the paper, with the margin it is given or can be read to."""

    value: float
    margin: float = 0.0


@dataclass(frozen=True)
class Claim:
    """A statement of the paper in words, which holds if our measure exceeds `above`."""

    words: str
    above: float = 0.0


SUCCESS = Stated(0.872, 0.031)
HOPS = Stated(4.1, 0.3)
INTERNET_SUCCESS = Stated(0.916, 0.005)
INTERNET_HOPS = Stated(3.61, 0.03)

INTERNET_NODES = Stated(5163)
# The margin of these two is their rounding.
INTERNET_MEAN_DEGREE = Stated(5.21, 0.005)
INTERNET_CLUSTERING = Stated(0.55, 0.005)

RUNS_BETWEEN_STATES = Stated(0.0)
LARGEST_CUT_GAMMA = 2.7
LARGEST_CUT = Stated(0.50)
INTERNET_LARGEST_CUT = Stated(0.24)

# Critical masses from random and from localized starts, by b, read from the paper's Figure 2.
READING_MARGIN = 0.03
CRITICAL_MASSES = {
    2.1: {10: (0.32, 0.28), 20: (0.16, 0.12)},
    2.5: {10: (0.66, 0.55), 20: (0.28, 0.22), 30: (0.20, 0.15)},
    2.7: {10: (0.80, 0.80), 20: (0.47, 0.30), 30: (0.34, 0.17)},
    2.9: {20: (0.66, 0.52), 30: (0.51, 0.29)},
}
INTERNET_CRITICAL_MASSES = {10: (0.44, 0.36), 20: (0.16, 0.13)}
INTERNET_LARGEST_B = 25

TWO_STATES = Claim("two states", above=0.99)
REWARD_HELPS = Claim("falls with b")
LOCALIZING_HELPS = Claim("lower if localized")
NEAR_OPTIMAL = Claim("close to full cooperation", above=0.95)
LOCAL_CLUSTERS = Claim("cooperators cluster")
EARLY_DIP = Claim("cooperation falls at first")
HETEROGENEITY_HELPS = Claim("grows with γ")
NAVIGABILITY_FALLS = Claim("falls past γ = 2.9")
FOLLOWS_COMMUNITIES = Claim("to some extent")

# Each claim as a sentence, the central ones first.
CLAIMS = {
    TWO_STATES: "A run ends in one of two states, functional or collapsed",
    NEAR_OPTIMAL: "The functional state delivers almost as well as full cooperation",
    REWARD_HELPS: "A higher reward lowers the critical mass",
    LOCALIZING_HELPS: "A localized start lowers the critical mass",
    HETEROGENEITY_HELPS: "More unequal degrees (a smaller γ) lower the critical mass",
    LOCAL_CLUSTERS: "Cooperation spreads from local clusters",
    FOLLOWS_COMMUNITIES: "The clusters follow communities to some extent",
    EARLY_DIP: "Cooperation falls before it rises",
    NAVIGABILITY_FALLS: "Greedy routing delivers less past γ = 2.9",
}
