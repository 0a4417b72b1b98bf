"""Mapping a graph into the hyperbolic plane."""
