"""The game, and the one way into the engine that plays it."""
