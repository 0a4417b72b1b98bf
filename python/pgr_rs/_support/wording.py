"""Numbers in sentences."""


def counted(count: int, noun: str) -> str:
    """A count and its noun: "1 node", "1,200 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
