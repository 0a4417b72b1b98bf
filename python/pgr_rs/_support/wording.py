"""Numbers and names in sentences."""


def counted(count: int, noun: str) -> str:
    """A count and its noun: "1 node", "1,200 nodes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(name: object) -> str:
    """Spells out control characters and direction overrides, so that a name steers no display."""
    if (text := str(name)).isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
