"""Where `recruit` finds nothing, its reason is true and its lever helps."""

import pytest

import pgr_rs as pgr

NETWORK = pgr.H2(n=120, calibrate=True, keep="giant").generate(seed=3)
LEAVES_SEND = 1.0 * (NETWORK.degree < 5)
SHORT = {"rounds": 40, "seed": 1}
NO_REWARD = "an ample reward fails too, so the rules or the network stand in the way"
TOO_CLOSE = "the best start is too close to the goal to certify"


def path(n):
    return pgr.embed([(node, node + 1) for node in range(n - 1)], objective="tree", seed=1)


def test_no_reward_is_promised_to_a_path_of_three():
    advice = pgr.recruit(path(3), b=[11, 133, 10**6], seed=1)
    # With any reward, two recruits of the three succeed in at most 89% of runs.
    assert set(advice.reason.values) <= {NO_REWARD, TOO_CLOSE}
    assert set(advice.lever.values) == {"a commitment of 20 rounds"}
    assert pgr.recruit(path(3), b=11, rules={"commitment": 20}, seed=1).recommended == 11


@pytest.mark.parametrize("n", [2, 3, 4, 5, 8, 30, 100])
def test_on_a_path_the_reward_is_blamed_only_if_a_larger_one_works(n):
    own = pgr.recruit(path(n), b=n / 3, rounds=100, seed=1).isel(b=0)
    least = pgr.recruit(path(n), budget=n, rounds=100, seed=2)
    assert (own.reason == "the reward is too low") == (least.recommended > n / 3) == (n > 3)


def test_a_reward_that_the_noise_drowns_is_too_low():
    own = pgr.recruit(NETWORK, b=0.01, rules={"cost": 1e-5, "noise": 3}, budget=15, **SHORT)
    assert own.lever.item().startswith("a larger reward")


@pytest.mark.parametrize(
    ("question", "reason", "lever", "pulled"),
    [
        ({"budget": 1}, "the budget is too small", "a larger budget", {"budget": 30}),
        (
            {"b": 30, "ranking": [int(NETWORK.degree.argmin())]},
            "the ranking",
            "a longer ranking",
            {"ranking": None},
        ),
        (
            {"b": 30, "min_success": 0.99},
            "the map delivers too little",
            "a map that delivers more",
            {"network": pgr.embed(NETWORK, objective="tree", seed=1)},
        ),
        (
            {"b": 30, "rules": {"refusers": NETWORK.degree > 6}},
            "the refusers stop",
            "winning over the refusers",
            {"rules": None},
        ),
        (
            {"b": 30, "rules": {"mutation": 0.1}, "min_success": 0.8},
            NO_REWARD,
            "asking for less delivery",
            {"min_success": 0.5},
        ),
        (
            {"b": 30, "robust": {"wild": {"mutation": 0.9}}},
            NO_REWARD,
            "asking for fewer scenarios",
            {"robust": False},
        ),
        (
            {"b": 3, "budget": 1},
            "the budget is too small, and the reward",
            "a larger budget, with a larger reward",
            {"b": 30, "budget": 30},
        ),
        (
            {"b": 30, "rules": {"fee": 0.5, "sends": LEAVES_SEND}},
            "the fee leaves",
            "a higher fee",
            {"rules": {"fee": 10, "sends": LEAVES_SEND}},
        ),
    ],
)
def test_the_lever_helps(question, reason, lever, pulled):
    question = {"network": NETWORK, **question, **SHORT}
    own = pgr.recruit(**question).isel(b=0)
    assert own.reason.item().startswith(reason) and own.lever == lever
    assert own.binding == next(iter(question.get("robust", [""])))
    assert own.recommended.isnull() and pgr.recruit(**question | pulled).recommended.notnull()


def test_a_protocol_that_goes_round_a_refuser_helps():
    spokes = [(hub, str(leaf)) for hub in "ab" for leaf in range(20)]
    network = pgr.route_by_cost(spokes, length=[1] * 20 + [2] * 20)
    own = pgr.recruit(network, b=20, rules={"refusers": {"a"}}, **SHORT).isel(b=0)
    assert own.reason == "the refusers stop too many messages"
    assert own.lever == "a protocol that goes round defectors"


def test_no_lever_is_named_if_none_helps():
    assert pgr.recruit(NETWORK, b=30, rules={"mutation": 1}, **SHORT).lever == ""
