"""What the figures of `plot` and of the reproduction share."""
