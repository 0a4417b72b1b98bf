"""Edge lists in columns. They carry no mark, so their layout has to be worked out."""
