"""Graphs in JSON, which has no one layout for them."""
