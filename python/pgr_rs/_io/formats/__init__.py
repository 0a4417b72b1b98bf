"""The network formats, a file for each."""
