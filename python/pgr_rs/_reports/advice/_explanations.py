"""What the page adds for a newcomer: the terms, and what the model leaves out."""

from ..._support.wording import counted
from .. import plain_words
from ..headings import routes, title
from ..layout import Summary
from . import wording


def terms(summary: Summary) -> list[tuple[str, str]]:
    """Each term, and the rest of the sentences that it begins."""
    parameters = summary["parameters"]
    rules = parameters["rules"]
    per_node = rules.get("messages", 1)
    messages = "one message" if per_node == 1 else f"{per_node:g} messages"
    shared = "The nodes along its path share it equally, sender and receiver included."
    if rules.get("fee") is not None:
        shared = f"The sender gets it, and pays {rules['fee']:g} to each node in between."
    judged, wait = plain_words.judged_rounds(parameters), ""
    if skipped := parameters["burn_in"]:
        wait = (
            f" At a week a round, the advice thus says nothing of the first {_weeks(skipped)}. "
            "Delivery may be poor in that time."
        )
    return [
        (
            "A node",
            "is one router, and a message is a fixed amount of traffic, of any size you like. A "
            "node that forwards sends its own messages and passes on those of others, at the same "
            "cost each. One that does not forward does neither, but still receives messages.",
        ),
        (
            "The reward",
            f"is paid for each message that arrives. {shared} It is counted in units in which "
            f"{wording.unit(summary)}. If a unit is a cent to you, all amounts here are cents.",
        ),
        (
            "A round",
            "is the time after which operators look at what they earned, and decide whether to "
            f"forward from then on. That may be a week or a month. In a round the network carries "
            f"{messages} for each node, on average.",
        ),
        (
            "The recruits",
            "are the nodes that forward from the first round, so that others see it pay and join "
            "in. Volunteers are recruits who have agreed already. Refusers never forward.",
        ),
        (
            "A run",
            f"is one simulated future of {counted(parameters['rounds'], 'round')}. It is called "
            f"functional if {wording.enough(summary)} of the messages of {judged} arrive, taken "
            f"together.{wait}",
        ),
    ]


def _weeks(count: int) -> str:
    return counted(count, "week") if count < 104 else f"{count / 52.18:,.1f} years"


def network(summary: Summary) -> str:
    described = summary["network"]
    how = wording.by_map(summary) or f". The nodes use {routes(described)}"
    return f"It has {title({**described, 'file': None})}{how}."


def limits(summary: Summary) -> list[str]:
    rules = summary["parameters"]["rules"]
    choice = {
        "imitate": "tends to copy a random neighbour who earns more",
        "imitate_best": "tends to copy the neighbour who earns most",
        "best_response": "tends to forward if that would have paid in the last round",
    }[rules.get("update", "imitate")]
    traffic = "each node sends as much as any other, to anyone"
    if given := {name: rules[name] for name in ("sends", "receives", "demand") if name in rules}:
        traffic = " and ".join(plain_words.rules(given))
    paths = (
        "Here each node hands a message to the neighbour nearest its target on a map of "
        "coordinates. Routers that take cheapest paths would load other nodes."
    )
    if routed_by := summary["network"].get("routed_by"):
        paths = f"Here the nodes use {routed_by}. With other paths, other nodes carry the traffic."
    return [
        f"How real operators decide. Here each one {choice}. That rule was not fitted to any "
        "community, and leaves out goodwill, habit and talking to each other.",
        f"Your real traffic. Here {traffic}.",
        f"Your real paths. {paths}",
        "What changes. Here no link fails or fills up, no node joins, and nobody cheats to collect "
        "rewards. Each node decides for itself, even if one person runs several.",
        "Where the money comes from, and how it would be paid out.",
        "Whether other recruits would do. The nodes were ranked, and only the best were tried.",
    ]


def game(summary: Summary) -> str:
    return (
        "The game is participatory greedy routing (Kleineberg and Helbing, 2017), played as "
        f"follows: {plain_words.game(summary)}."
    )
