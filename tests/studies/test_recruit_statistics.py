"""The search and the test of `recruit`, on coins whose true chances are known."""

import functools
import itertools

import numpy as np
import pytest
from scipy.stats import binom

from pgr_rs._studies.advice._certify import certify
from pgr_rs._studies.advice._ladders import ladder, reward_ladder
from pgr_rs._studies.advice._search import Candidate, search
from pgr_rs._studies.advice.pass_mark import PassMark
from pgr_rs._support.binomial import lower_bound

PASS_MARK = PassMark.checked(0.9, 0.95)


def certified(chances, seed, most=300):
    """The size, the test and each scenario's runs, if k nodes work with each `chance(k)`."""
    rng, seen, sizes = np.random.default_rng(seed), [[] for _ in chances], ladder(most)

    def count(scenario, starts, realizations):
        seen[scenario] += realizations if starts else []
        chance = chances[scenario]
        return [int(rng.binomial(len(realizations), chance(size))) for _, size in starts]

    counts = [functools.partial(count, scenario) for scenario in range(len(chances))]
    candidate = Candidate("x", sizes, lambda rung: (1, sizes[rung]), PASS_MARK)
    (pick,) = search([[candidate]], PASS_MARK, counts)
    searched, seen = set(itertools.chain(*seen)), [[] for _ in chances]
    (passed,) = certify([pick], PASS_MARK, counts) if pick else [None]
    assert searched.isdisjoint(itertools.chain(*seen))
    return passed and sizes[passed.rung], passed, list(map(len, seen))


def advised(chance, seed, most=300):
    return certified([chance], seed, most)[0]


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


@pytest.mark.parametrize("break_even", [1e-7, 0.37, 4.3, 120])
def test_the_rewards_are_round_and_five_percent_apart(break_even):
    zero, *rewards = reward_ladder(break_even, noise=1)
    assert zero == 0 and rewards[0] < break_even / 90 and rewards[-1] > 95 * max(break_even, 1)
    assert all(a < b <= 1.0501 * a for a, b in itertools.pairwise(rewards))
    assert all(b == float(f"{b:.3g}") for b in rewards)


@pytest.mark.parametrize("goal", [0.01, 0.5, 0.9, 0.99])
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999])
def test_passing_early_keeps_the_confidence(goal, confidence):
    own = PassMark.checked(goal, confidence)
    in_play, passed = {0: 1.0}, 0.0
    for batch, mark in zip(own.batches, own.early_marks(), strict=True):
        more = binom.pmf(range(own.allowed + 1), len(batch), 1 - goal)
        in_play = {
            failures: sum(p * more[failures - old] for old, p in in_play.items() if old <= failures)
            for failures in range(own.allowed + 1)
        }
        passed += sum(in_play.pop(failures) for failures in range(mark + 1))
    assert binom.cdf(own.allowed, own.runs, 1 - goal) - 1e-12 <= passed <= 1 - confidence


def test_every_scenario_must_pass_and_the_one_that_needs_most_is_named():
    edges = [lambda k, least=least: float(k >= least) for least in (5, 30, 12)]
    size, passed, _ = certified(edges, seed=1)
    assert (size, passed.binding) == (30, 1)


def test_a_scenario_just_below_the_goal_passes_no_more_often_among_others():
    chances = [lambda _: 1.0, lambda k: 0.8995 if k < 100 else 1.0, lambda _: 0.999]
    found = [certified(chances, seed) for seed in range(400)]
    assert sum(size < 100 for size, _, _ in found) <= binom.ppf(0.99, 400, 0.05)
    # A scenario that never fails is soon done.
    assert np.median([runs[0] for _, _, runs in found]) <= PASS_MARK.runs / 3
