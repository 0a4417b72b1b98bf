"""`recruit`: orders of nodes, a search on some runs, and a promise tested on others."""
