"""Results: their provenance, their files, and the measures taken from them."""
