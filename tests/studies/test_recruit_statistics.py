"""The search and the test of `recruit`, on coins whose true chances are known."""

import itertools

import numpy as np
import pytest
from scipy.stats import binom

from pgr_rs._studies.advice._certify import certify
from pgr_rs._studies.advice._search import Candidate, ladder, search
from pgr_rs._studies.advice.pass_mark import PassMark
from pgr_rs._support.binomial import lower_bound

PASS_MARK = PassMark.checked(0.9, 0.95)


def advised(chance, seed, most=300):
    """The size that is certified if a start of k nodes works with `chance(k)`."""
    rng, seen = np.random.default_rng(seed), []

    def count(starts, realizations):
        seen.append(realizations)
        return [int(rng.binomial(len(realizations), chance(len(nodes)))) for _, nodes in starts]

    (pick,) = search([[Candidate(1, "x", np.arange(most), PASS_MARK)]], PASS_MARK, count)
    searched, seen[:] = set(itertools.chain(*seen)), []
    (passed,) = certify([pick], PASS_MARK, count) if pick else [None]
    assert searched.isdisjoint(itertools.chain(*seen))
    return passed and passed.size


@pytest.mark.parametrize("goal", [0.01, 0.5, 0.9, 0.99, 0.9999])
@pytest.mark.parametrize("confidence", [0.5, 0.95, 1 - 1e-9])
def test_the_test_is_as_lenient_as_the_confidence_allows(goal, confidence):
    own = PassMark.checked(goal, confidence)
    passing, more = binom.cdf([own.allowed, own.allowed + 1], own.runs, 1 - goal)
    assert passing <= 1 - confidence < more
    assert lower_bound(own.runs - own.allowed, own.runs, confidence) >= goal


def test_many_sizes_just_below_the_goal_pass_no_more_often_than_one():
    # Each of these sizes alone would pass in 4.3% of trials, and some one of them in most.
    sizes = [advised(lambda k: 0.8995 if k < 100 else 1.0, seed) for seed in range(600)]
    # If the search is misled, the test falls back on a reserve, and those lie up to twofold apart.
    assert None not in sizes and max(sizes) < 200 and np.quantile(sizes, 0.95) <= 106
    assert sum(size < 100 for size in sizes) <= 0.05 * 600


@pytest.mark.parametrize(("least", "most"), [(0, 0), (1, 1), (7, 7), (33, 33), (2500, 2625)])
def test_a_sharp_edge_is_found_to_the_node_or_to_five_percent(least, most):
    assert least <= advised(lambda k: float(k >= least), seed=1, most=10_000) <= most


def test_a_start_that_never_reaches_the_goal_is_not_advised():
    assert [advised(lambda _: 0.8, seed) for seed in range(50)] == [None] * 50


def test_the_ladder():
    sizes = ladder(100_000)
    assert sizes[:41] == list(range(41)) and sizes[-1] == 100_000
    assert all(a < b <= 1.05 * a for a, b in itertools.pairwise(sizes[40:]))
