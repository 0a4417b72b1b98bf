"""`pgr recruit`: its flags, its summary, and that summary as text and as a page."""
