"""The advice of `recruit`: its summary, and that summary as text and as a page."""
